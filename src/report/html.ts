/** Markup that is safe to put in a page as it is. */
export class Html {
  constructor(readonly text: string) {}
}

type Part = Html | string | number | false | undefined | readonly Part[];

function markupOf(part: Part): string {
  if (part instanceof Html) return part.text;
  if (typeof part === 'object') return part.map(markupOf).join('');
  return part === false || part === undefined
    ? ''
    : String(part).replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

/** A template in which every value is escaped, unless it is markup already. */
export function html(pieces: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(pieces.map((piece, at) => piece + markupOf(parts[at])).join(''));
}

/** A name that is longer than any number may break anywhere, so that its table still fits the page. */
const isLong = (cell: string | Html): boolean => (typeof cell === 'string' ? cell : cell.text).length > 24;

export function table(header: readonly string[], rows: readonly (readonly (string | Html)[])[]): Html {
  return html`<div class="table">
    <table>
      <thead>
        <tr>
          ${header.map((cell) => html`<th>${cell}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map((cell) => (isLong(cell) ? html`<td class="long">${cell}</td>` : html`<td>${cell}</td>`))}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

/** Folded away on a screen, and printed in full. */
export function appendix(title: string, content: Html): Html {
  return html`<details class="printed">
    <summary>${title}</summary>
    ${content}
  </details>`;
}

/** Notes that name files and settings. They are not for the page's readers, so they are folded away and not printed. */
export function analystNotes(title: string, notes: readonly string[]): Html | undefined {
  if (notes.length === 0) return undefined;
  return html`<details class="notes">
    <summary>${title} (${notes.length}, for the analyst)</summary>
    <ul>
      ${notes.map((note) => html`<li>${note}</li>`)}
    </ul>
  </details>`;
}
