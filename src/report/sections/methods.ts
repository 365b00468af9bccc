import { analystNotes, html, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { methodsOf } from '../words/methods.js';

export function methodsSection({ overview: { project, outcome, targets, captions } }: Sheet): Html {
  return html`<section class="whole">
    <h2>Methods</h2>
    <p id="methods">${methodsOf(project, outcome, targets, captions).join(' ')}</p>
  </section>`;
}

/** These name files and settings, so they are folded away and not printed. */
export function noticesSection({ overview: { project, outcome, rival } }: Sheet): Html | undefined {
  const doubts = [outcome, ...(rival ? [rival.outcome] : [])].flatMap(({ folder, mismatches }) =>
    mismatches.length > 0 ? `${folder.shown} seems to come from other inputs: ${mismatches.join('; ')}.` : [],
  );
  return analystNotes('Check the inputs', [...new Set([...doubts, ...project.scenario.notices, ...project.notices])]);
}
