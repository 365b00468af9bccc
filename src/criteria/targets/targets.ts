import type { Project } from '../../project/project.js';
import { withLogLinearTargets, withRelativeTarget, withTargets, type ScaleEnd } from '../../project/targets.js';
import { InputError } from '../../base/input-error.js';
import { parsedEntry, type Entries } from '../../formats/marxan/input-dat/entries.js';
import { parseFraction, parseNumber, parseShare } from '../../base/numbers.js';

const KEYS = ['RELTARGET', 'ABSTARGET', 'LOGTARGETS'];

/** The project with the targets that input.dat or a flag sets for all features. One given for this run goes first. */
export function applyTargets<Kind extends Project>(project: Kind, entries: Entries): Kind {
  const given = KEYS.filter((key) => entries.has(key));
  const overridden = given.filter((key) => entries.get(key)?.line === 0);
  const [key, other] = overridden.length > 0 ? overridden : given;
  if (other)
    throw new InputError(`${entries.get(other)?.place}: ${key} and ${other} both set every target. Keep one of them.`);

  if (key === 'RELTARGET') {
    const needs = 'a share from 0 to 1 is needed. Write it like 0.17 or 17%, or give an amount as --absolute-target';
    return withRelativeTarget(project, parsedEntry(entries, key, needs, parseFraction) ?? 0);
  }
  if (key === 'ABSTARGET') {
    const amount = parsedEntry(entries, key, 'an amount of 0 or more is needed', (text) =>
      parseNumber(text) >= 0 ? parseNumber(text) : undefined,
    );
    return withTargets(project, () => amount ?? 0);
  }
  const needs =
    'two rising totals with their shares are needed. Write it like 1000:100%,250000:10%, and perhaps add ,cap=50000';
  const scale = parsedEntry(entries, 'LOGTARGETS', needs, parseScale);
  return scale ? withLogLinearTargets(project, scale.rare, scale.common, scale.cap) : project;
}

/** `TOTAL:SHARE,TOTAL:SHARE`, then any of `cap=N`, `rare>=N`, `rare<=N`, `common>=N` and `common<=N`. */
function parseScale(text: string): { rare: ScaleEnd; common: ScaleEnd; cap: number } | undefined {
  const [first, second = '', ...rest] = text.toLowerCase().replace(/\s/g, '').split(',');
  const extras = new Map<string, number>();
  for (const extra of rest) {
    const [, name, amount = ''] = /^(cap=|(?:rare|common)[<>]=)(.*)$/.exec(extra) ?? [];
    if (!(parseNumber(amount) >= 0)) return undefined;
    extras.set(name, parseNumber(amount));
  }
  const [rare, common] = (
    [
      [first, 'rare'],
      [second, 'common'],
    ] as const
  ).map(([part, name]): ScaleEnd => {
    const [, total = '', share = ''] = /^(.*):(.*)$/.exec(part) ?? [];
    return {
      total: parseNumber(total),
      share: parseShare(share),
      least: extras.get(`${name}>=`) ?? 0,
      most: extras.get(`${name}<=`) ?? Infinity,
    };
  });
  const sound =
    rare.total > 0 && common.total >= rare.total && [rare, common].every(({ share }) => share >= 0 && share <= 1);
  return sound ? { rare, common, cap: extras.get('cap=') ?? Infinity } : undefined;
}
