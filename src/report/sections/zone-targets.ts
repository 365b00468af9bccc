import { figure, share } from '../../base/figures.js';
import { unreachableTargetsOf } from '../../planning/assess.js';
import type { ZoneMeasures } from '../../project/evaluation.js';
import { hasZones, type Project } from '../../project/project.js';
import { asksForShareOfNothing } from '../../project/targets.js';
import type { Swatch, TargetChart } from '../data.js';
import { appendix, html, table, type Html } from '../html.js';
import type { Sheet } from '../sheet.js';
import { featureLabel, leastToSpare } from '../target-charts.js';
import { numeral } from '../words/numerals.js';
import { OTHER_ZONES, type ZoneKey } from '../zone-key.js';
import { contributingUnits, standingsOf, type Standing } from '../zone-standings.js';

const MOST_LISTED_MISSES = 12;
const ALL_ZONES = 'All zones';

/** What the best plan misses, the largest share first. */
export function missedTargetsTable({ overview: { project, outcome }, zoneKey }: Sheet): Html | undefined {
  if (!hasZones(project) || !zoneKey) return undefined;
  const missed = standingsOf(project, outcome)
    .filter(({ met }) => !met)
    .sort((a, b) => a.held / a.target - b.held / b.target);
  const { features, zones } = project;
  const absent = [...features.ids.keys()].filter((feature) => asksForShareOfNothing(project, feature));
  if (missed.length + absent.length === 0) return undefined;
  const unreachable = unreachableTargetsOf(project);
  const excuseFor = ({ feature, zone, kind }: Standing): string => {
    if (features.penaltyFactors[feature] <= 0) return 'Not required: its penalty factor is 0';
    const zoneId = zone === undefined ? undefined : zones.ids[zone];
    const entry = unreachable.find(
      (own) => own.featureId === features.ids[feature] && own.kind === kind && own.zoneId === zoneId,
    );
    return entry ? `Out of reach: at most ${numeral(entry.available)}` : '';
  };
  const listed = missed.slice(0, MOST_LISTED_MISSES);
  const excused = listed.some(excuseFor);
  const rows = listed.map((own) => [
    ...cellsOf(project, zoneKey, own),
    share(1 - own.held / own.target),
    ...(excused ? [excuseFor(own)] : []),
  ]);
  return html`<section>
    <h2>Targets that are missed</h2>
    ${
      missed.length > listed.length &&
      html`<p>
        These are the ${listed.length} of ${figure(missed.length)} that fall furthest short. The table at the end has
        them all.
      </p>`
    }
    ${rows.length > 0 && table(['Feature', 'Zone', 'Target', 'Held', 'Share missed', ...(excused ? ['Note'] : [])], rows)}
    ${absent.length > 0 && html`<p>No unit holds any of ${absent.map((feature) => featureLabel(features, feature)).join(', ')}.</p>`}
  </section>`;
}

export function zoneTargetsSection(sheet: Sheet): Html | undefined {
  const { zoneKey } = sheet;
  const { project, outcome } = sheet.overview;
  const measures = outcome.evaluation.zones;
  if (!hasZones(project) || !zoneKey || !measures) return undefined;
  const standings = standingsOf(project, outcome);
  if (standings.length === 0) return html`<p class="aside">The project has no targets.</p>`;
  const counted = { amount: measures.contributed, occurrences: contributingUnits(project, outcome) };
  const partOf = (own: Standing, zone: number): number => {
    if (own.zone !== undefined) return own.zone === zone ? own.held : 0;
    return counted[own.kind][zone * project.features.count + own.feature];
  };
  const chart = (zone: number | undefined, title: string, meaning: string): Html | undefined => {
    const own = standings.filter((standing) => standing.zone === zone);
    if (own.length === 0) return undefined;
    const { charted, note } = leastToSpare(own, ({ held, target }) => [held, target], 'targets');
    const classes =
      zone === undefined ? contributorsTo(charted, zoneKey, partOf) : [{ ...zoneKey[zone], zones: [zone] }];
    const rows = charted.map((standing): TargetChart['rows'][number] => {
      const total = totalOf(measures, standing) || standing.target;
      const parts = classes.map(({ zones }) => zones.reduce((sum, at) => sum + partOf(standing, at), 0) / total);
      return {
        name: nameOf(project, standing),
        target: standing.target / total,
        held: standing.held / total,
        parts,
        details: classes.length > 1 ? classes.map(({ label }, at) => `${label}: ${share(parts[at])}`) : [],
        remark: standing.met ? undefined : `missed by ${share(1 - standing.held / standing.target)}`,
      };
    });
    const met = `The plan meets ${figure(own.filter((standing) => standing.met).length)} of ${figure(own.length)}.`;
    const whole = charted.some(({ kind }) => kind === 'occurrences') ? 'total amount or occurrences' : undefined;
    const swatches = classes.map(({ label, colour }) => ({ label, colour }));
    return sheet.figure(
      { kind: 'targets', classes: swatches, rows, whole, edged: true },
      title,
      `${met} ${meaning}${own.length > 1 ? ` ${note}` : ''}`,
    );
  };
  const cells = standings.map((own) => [
    ...cellsOf(project, zoneKey, own),
    ...[own.met ? 0 : own.target - own.held, totalOf(measures, own)].map(numeral),
  ]);
  sheet.appendices.push(
    appendix(
      'Every target in figures',
      table(['Feature', 'Zone', 'Target', 'Held', 'Shortfall', 'In all units'], cells),
    ),
  );
  const uncharted = standings.some(({ zone }) => zone !== undefined && zoneKey[zone].group);
  return html`<section class="charts">
    <h2>Targets</h2>
    ${chart(undefined, 'Overall targets', 'Some zones may count for only part of what they hold.')}
    ${zoneKey.map(({ label, group }, zone) => !group && chart(zone, `Targets in the zone "${label}"`, 'All that the zone holds counts.'))}
    ${uncharted && html`<p class="aside">The targets of the other zones are in the table at the end.</p>`}
  </section>`;
}

/** The zones that give to these targets. Those that share a colour are taken together. */
function contributorsTo(
  standings: readonly Standing[],
  key: ZoneKey,
  partOf: (standing: Standing, zone: number) => number,
): (Swatch & { zones: number[] })[] {
  const giving = [...key.keys()].filter((zone) => standings.some((own) => partOf(own, zone) !== 0));
  const others = giving.filter((zone) => key[zone].group);
  return [
    ...giving.filter((zone) => !key[zone].group).map((zone) => ({ ...key[zone], zones: [zone] })),
    ...(others.length > 0 ? [{ ...OTHER_ZONES, zones: others }] : []),
  ];
}

/** The feature's whole amount, or the number of units that hold it. */
function totalOf({ unitCounts, held, occurrences }: ZoneMeasures, { feature, kind }: Standing): number {
  const byZone = kind === 'amount' ? held : occurrences;
  const features = byZone.length / unitCounts.length;
  return unitCounts.reduce((sum, _, zone) => sum + byZone[zone * features + feature], 0);
}

function nameOf({ features }: Project, { feature, kind }: Standing): string {
  return `${featureLabel(features, feature)}${kind === 'occurrences' ? ', occurrences' : ''}`;
}

function cellsOf(project: Project, key: ZoneKey, own: Standing): string[] {
  const where = own.zone === undefined ? ALL_ZONES : key[own.zone].label;
  return [nameOf(project, own), where, numeral(own.target), numeral(own.held)];
}
