import { parseAmount } from '../../base/numbers.js';
import { sumOf } from '../../base/sparse.js';
import { sumLimit, type Limit } from './sum-limit.js';
import type { Criterion } from '../criterion.js';

const LIMIT = /^\s*(.+?)\s*(<=|>=|=)\s*(\S+)\s*$/;

export const limits: Criterion<{ readonly limits?: readonly Limit[] }> = {
  options: [
    {
      name: 'limit',
      key: 'LIMITS',
      placeholder: 'rule',
      help: 'limit the sum of a column of the units file, such as "area<=500" or "forest>=10%"; may be repeated',
      form: /=\s*[-+.\d]\S*$/,
      repeats: true,
    },
  ],
  read(_, input) {
    const needs =
      'a column, <=, >= or =, and an amount or percentage are needed. Write it like "area<=500,forest>=10%"';
    const written = input.parsed('LIMITS', needs, (text) => {
      const parts = text.split(',').map((part) => LIMIT.exec(part) ?? []);
      return parts.every(([, , , amount = '']) => parseAmount(amount, []) !== undefined) ? parts : undefined;
    });
    const all = written?.map(([, column, sense, amount]) => {
      const values = input.unitColumn('LIMITS', column);
      const bound = parseAmount(amount, values) ?? sumOf(values);
      return { name: `${column} ${sense} ${amount}`, values, sense: sense as Limit['sense'], bound };
    });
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
};
