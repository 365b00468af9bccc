import { html } from './html.js';
import { page } from './page.js';
import { comparisonSection } from './sections/comparison.js';
import { keyUnitsSection } from './sections/key-units.js';
import { mapsSection } from './sections/maps.js';
import { noticesSection, resultSection } from './sections/result.js';
import { runsSection } from './sections/runs.js';
import { targetsSection } from './sections/targets.js';
import { zoneTargetsSection } from './sections/zone-targets.js';
import { Sheet, type Overview } from './sheet.js';

const SECTIONS = [
  resultSection,
  noticesSection,
  mapsSection,
  comparisonSection,
  targetsSection,
  zoneTargetsSection,
  runsSection,
  keyUnitsSection,
];

/** `_overview.html`. */
export function overviewPage(overview: Overview): string {
  const sheet = new Sheet(overview);
  const body = html`${SECTIONS.map((section) => section(sheet))}`;
  const { units, figures, zoneKey } = sheet;
  return page(`${zoneKey ? 'Zoning' : 'Conservation'} plan: ${overview.outcome.folder.name}`, body, { units, figures });
}
