import { html } from './html.js';
import { page } from './page.js';
import { comparisonSection } from './sections/comparison.js';
import { keyUnitsSection } from './sections/key-units.js';
import { mapsSection } from './sections/maps.js';
import { methodsSection, noticesSection } from './sections/methods.js';
import { resultSection } from './sections/result.js';
import { runsSection } from './sections/runs.js';
import { targetsSection } from './sections/targets.js';
import { zoneTargetsSection } from './sections/zone-targets.js';
import { Sheet, type Overview } from './sheet.js';

const SECTIONS = [
  resultSection,
  mapsSection,
  comparisonSection,
  targetsSection,
  zoneTargetsSection,
  keyUnitsSection,
  runsSection,
  methodsSection,
];

/** `_overview.html`. */
export function overviewPage(overview: Overview): string {
  const sheet = new Sheet(overview);
  const sections = SECTIONS.map((section) => section(sheet));
  const { units, figures, zoneKey, appendices } = sheet;
  const title = overview.captions.title ?? `${zoneKey ? 'Zoning' : 'Conservation'} plan`;
  const body = html`${sections}${appendices}${noticesSection(sheet)}`;
  return page('report', title, overview.outcome.folder.name, body, { units, figures });
}
