import { parseAmount } from '../../base/numbers.js';
import { sumOf } from '../../base/sparse.js';
import type { ZoneLimit, Zones } from '../../project/zones/zones.js';
import { sumLimit, type Limit } from './sum-limit.js';
import { splitZone } from './zone-scope.js';
import type { Criterion } from '../criterion.js';
import type { Input } from '../input.js';

const LIMIT = /^\s*(.+?)\s*(<=|>=|=)\s*(\S+)\s*$/;

/** `area<=500`. With zones, a zone and a colon may stand before the column. */
interface WrittenRule {
  readonly column: string;
  readonly sense: Limit['sense'];
  readonly amount: string;
}

export const limits: Criterion<{ readonly limits?: readonly Limit[] }> = {
  options: [
    {
      name: 'limit',
      key: 'LIMITS',
      placeholder: 'rule',
      help: 'limit the sum of a column of the units file, such as "area<=500" or "forest>=10%", or in one zone "reserve:area<=500"; may be repeated',
      form: /=\s*[-+.\d]\S*$/,
      join: (earlier, later) => `${earlier},${later}`,
    },
  ],
  read(_, input) {
    const all = readRules(input)?.map((rule) => limitOn(rule.column, rule, input));
    return all && { limits: all };
  },
  constraints: (project) =>
    (project.limits ?? []).map((limit, at) => ({
      ...sumLimit(
        project,
        { ...limit, name: `the limit ${limit.name}` },
        (sign) => `limit_${at + 1}_${sign > 0 ? 'least' : 'most'}`,
      ),
      without: (other) => ({ ...other, limits: other.limits?.filter((kept) => kept !== limit) }),
    })),
  withZones: {
    keys: ['LIMITS'],
    limits: (zones, input) => readRules(input)?.map((rule) => zoneLimit(zones, rule, input)) ?? [],
  },
};

function readRules(input: Input): WrittenRule[] | undefined {
  const needs = 'a column, <=, >= or =, and an amount or percentage are needed. Write it like "area<=500,forest>=10%"';
  const written = input.parsed('LIMITS', needs, (text) => {
    const parts = text.split(',').map((part) => LIMIT.exec(part) ?? []);
    return parts.every(([, , , amount = '']) => parseAmount(amount, []) !== undefined) ? parts : undefined;
  });
  return written?.map(([, column, sense, amount]) => ({ column, sense: sense as Limit['sense'], amount }));
}

function limitOn(column: string, { sense, amount }: WrittenRule, input: Input): Limit {
  const values = input.unitColumn('LIMITS', column);
  return { name: `${column} ${sense} ${amount}`, values, sense, bound: parseAmount(amount, values) ?? sumOf(values) };
}

/** Every unit lies in some zone, so a limit that names none leaves out the first, which is usually the unprotected rest. */
function zoneLimit(zones: Zones, rule: WrittenRule, input: Input): ZoneLimit {
  const { count, names } = zones;
  const { zone, rest } = splitZone(zones, rule.column, input.placeOf('LIMITS'));
  const { name, values: byUnit, sense, bound } = limitOn(rest, rule, input);
  if (zone === undefined)
    input.note(
      `The limit ${name} counts the units of every zone but the first, ${names[0]}. For one zone, write it like "${names[count - 1]}:${rest}${sense}${rule.amount}".`,
    );
  const counts = (own: number): boolean => (zone === undefined ? own > 0 : own === zone);
  const values = zones.costs.map((_, choice) => (counts(choice % count) ? byUnit[Math.floor(choice / count)] : 0));
  const scope = zone === undefined ? `outside the zone ${names[0]}` : `in the zone ${names[zone]}`;
  return { name: `the limit ${name} ${scope}`, values, sense, bound };
}
