import { parseNumber, parseShare } from '../../base/numbers.js';

/** One end of a log-linear scale: features beyond `total` get `share`, kept between two amounts. */
interface ScaleEnd {
  readonly total: number;
  readonly share: number;
  readonly least: number;
  readonly most: number;
}

/** A feature's target, and the share to report for it, from its total amount. */
type Scale = Record<'targetFor' | 'proportionFor', (total: number) => number>;

/** Between the ends, the share changes evenly with the logarithm of the total. No target passes the cap or the total. */
function logLinearTarget(total: number, rare: ScaleEnd, common: ScaleEnd, cap: number): number {
  const end = total < rare.total ? rare : total > common.total ? common : undefined;
  const along = Math.log(total / rare.total) / Math.log(common.total / rare.total) || 0;
  const target = end
    ? Math.min(end.most, Math.max(end.least, end.share * total))
    : total * (rare.share + (common.share - rare.share) * along);
  return Math.min(target, cap, total);
}

/** `TOTAL:SHARE,TOTAL:SHARE`, then any of `cap=N`, `rare>=N`, `rare<=N`, `common>=N` and `common<=N`. */
export function parseScale(text: string): Scale | undefined {
  const [first, second = '', ...rest] = text.toLowerCase().replace(/\s/g, '').split(',');
  const extras = new Map<string, number>();
  for (const extra of rest) {
    const [, name, amount = ''] = /^(cap=|(?:rare|common)[<>]=)(.*)$/.exec(extra) ?? [];
    if (!(parseNumber(amount) >= 0)) return undefined;
    extras.set(name, parseNumber(amount));
  }
  const [rare, common] = Object.entries({ rare: first, common: second }).map(([name, part]): ScaleEnd => {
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
  if (!sound) return undefined;
  return {
    targetFor: (total) => logLinearTarget(total, rare, common, extras.get('cap=') ?? Infinity),
    // A feature with a total of 0 keeps the rare end's share, so that it is known to have a target.
    proportionFor: (total) => (total === 0 ? rare.share : -1),
  };
}
