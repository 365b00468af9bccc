import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/input-error.js';
import type { MarxanProject } from '../../src/formats/marxan/scenario.js';
import { faultOf, read, seeded } from '../support/projects.js';

type Random = () => number;

/** A table on its way to being typed. */
interface Draft {
  header: string[];
  rows: string[][];
  headerMark: string;
  /** Each row's separator. */
  markOf: (row: number) => string;
  /** How many times a tab is struck. */
  strokes: () => number;
  noteOf: (row: number, mark: string) => string;
}

const pick = <Item>(random: Random, items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
const shuffled = <Item>(random: Random, items: readonly Item[]): Item[] =>
  items
    .map((item) => ({ item, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);

/** By path: the header and the rows. With `gaps`, some optional cells are empty. */
function cleanTables(random: Random, gaps: boolean): Record<string, string[][]> {
  const number = (): string => pick(random, ['1', '2', '3', '17', '0.5', '2.25', '1500.5']);
  const optional = (cell: string): string => (gaps && random() < 0.3 ? '' : cell);
  const step = pick(random, [1, 3]);
  const units = [0, 1, 2, 3, 4].map((unit) => String(1 + unit * step));
  const features = ['1', '2', '3'];
  const byName = (ids: string[], columns: Record<string, (id: string) => string>): string[][] => {
    const names = ['id', ...shuffled(random, Object.keys(columns))];
    return [names, ...ids.map((id) => names.map((name) => (name === 'id' ? id : columns[name](id))))];
  };
  const status = (): string => optional(pick(random, ['0', '0', '2', '3']));
  const extra = pick<Record<string, () => string>>(random, [{}, { area: number }, { label: () => 'bay' }]);
  return {
    'input/pu.dat': byName(units, { cost: number, status, ...extra }),
    'input/spec.dat': byName(features, {
      target: () => optional(number()),
      spf: () => optional(number()),
      name: (id) => ['oak', 'sea grass', '"Big" marsh'][Number(id) - 1],
    }),
    'input/puvspr.dat': [
      ['species', 'pu', 'amount'],
      ...units.flatMap((unit) => features.map((id) => [id, unit, number()])),
    ],
    'input/bound.dat': [
      ['id1', 'id2', pick(random, ['boundary', 'bound'])],
      ...units.slice(1).map((unit, at) => [units[at], unit, number()]),
    ],
  };
}

const HABITS: Record<string, (draft: Draft, random: Random) => void> = {
  'runs of tabs': (draft, random) => {
    draft.headerMark = '\t';
    draft.markOf = () => '\t';
    draft.strokes = () => pick(random, [1, 1, 2, 3]);
  },
  'another separator in the header': (draft, random) => {
    draft.headerMark = pick(random, [',', '\t', ';', ' ', ',\t']);
  },
  'another separator in some rows': (draft, random) => {
    const { markOf } = draft;
    const other = pick(random, [',', '\t', ';', ',\t']);
    draft.markOf = (row) => (row % 2 === 0 ? other : markOf(row));
  },
  'a note after the last column': (draft, random) => {
    const share = pick(random, [0.3, 1]);
    const last = draft.header.at(-1) ?? '';
    // After a name, only a tab sets a note apart.
    draft.noteOf = (_, mark) => (random() < share && (last !== 'name' || mark === '\t') ? `${mark}checked in May` : '');
  },
  'a quoted line break': (draft) => {
    draft.rows = draft.rows.map((row) => row.map((cell) => (cell === 'sea grass' ? '"sea\ngrass"' : cell)));
  },
  "R's row names with gaps": (draft, random) => {
    const quote = pick(random, ['"', '']);
    let label = 0;
    draft.rows = draft.rows.map((row) => [`${quote}${(label += pick(random, [1, 2, 5]))}${quote}`, ...row]);
  },
  'a repeated row': (draft, random) => {
    draft.rows.push(pick(random, draft.rows));
  },
};

function typed([header, ...rows]: string[][], mark: string, habits: readonly string[], random: Random): string {
  const draft: Draft = { header, rows, headerMark: mark, markOf: () => mark, strokes: () => 1, noteOf: () => '' };
  for (const habit of habits) HABITS[habit](draft, random);
  const line = (cells: string[], between: string): string =>
    cells.reduce((text, cell) => text + (between === '\t' ? between.repeat(draft.strokes()) : between) + cell);
  const body = draft.rows.map((row, at) => line(row, draft.markOf(at)) + draft.noteOf(at, draft.markOf(at)));
  return `${[line(draft.header, draft.headerMark), ...body].join('\n')}\n`;
}

const modelOf = ({ units, features, amounts, links }: MarxanProject): object => ({ units, features, amounts, links });

/** Retypes one file in each trial, and gives the share of trials that were refused. Any other must read as clean. */
function refusedShare(seed: number, trials: number, gaps: boolean, habitsOf: (random: Random) => string[]): number {
  const random = seeded(seed);
  let refused = 0;
  for (let trial = 0; trial < trials; trial++) {
    const tables = cleanTables(random, gaps);
    const clean = Object.fromEntries(
      Object.entries(tables).map(([path, table]) => [path, typed(table, ',', [], random)]),
    );
    const path = pick(random, Object.keys(tables));
    const text = typed(tables[path], pick(random, [',', '\t', ';']), habitsOf(random), random);
    let project: MarxanProject;
    try {
      project = read({ ...clean, [path]: text });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message.replaceAll('\\', '/'), text).toMatch(new RegExp(`${path}:\\d+: \\S+.*\\. [A-Z]`));
      refused++;
      continue;
    }
    expect(modelOf(project), JSON.stringify(text)).toEqual(modelOf(read(clean)));
  }
  return refused / trials;
}

describe('a retyped project reads as the clean one, or is refused at a line', () => {
  const names = Object.keys(HABITS);
  const some = (random: Random): string[] => names.filter(() => random() < 0.4);

  it.each(names)('with %s', (habit) => {
    // Unquoted row names can look like ids, or like the whole part of a number with a decimal comma.
    const allowed = habit.startsWith("R's") ? 0.2 : 0;
    expect(refusedShare(1, 50, false, () => [habit])).toBeLessThanOrEqual(allowed);
  });

  it('with habits combined', () => {
    expect(refusedShare(2, 300, false, some)).toBeLessThan(0.15);
  });

  it('with habits combined, and empty cells', () => {
    expect(refusedShare(3, 300, true, some)).toBeLessThan(0.35);
  });
});

it.each([
  ['id\tname\ttarget\tspf\n5\theath\t3\t10\n2\tfen\t\t1\t0\n', 'a run of separators is read as one'],
  ['id\t\ttarget\tspf\t\tname\n5\t\t3\t\t10\t\theath\n2\t\t1\t0\t\tfen\n', 'a run of separators is read as one'],
  ['id\ttarget\tspf\tname\n5,\t3,\t10,\theath\n2\t\t1\t\t0\t\tfen\n', 'a run of separators is read as one'],
  ['id,target,spf,name\n5,3,10,heath\n2,,1,0,fen\n', ':3: a run of separators is read as one'],
  ['id,name,target,spf\n5,heath,3,10 # raised\n2,fen,1,0,off\n', ':2: "# raised" stands after the last column'],
  ['id,,target,spf,name\n5,x,3,10,heath\n2,y,1,0,fen\n', ':2: "x" is ignored, because its column has no name'],
  ['id,target,spf,name,"long\nnote"\n5,3,10,heath,a\n2,1,0,fen,b\n', undefined],
  ['id,target,spf,name\n5,3,10,heath\nid,target,spf,name\n2,1,0,fen\n', ':3: skipped a repeat of the header'],
  [
    'id,target,spf,name\n5,3,10,heath\n2,1,0,fen\n5,3.0,10,"heath"\n',
    'skipped 1 repeat of an earlier row (first: line 4)',
  ],
  ['id target spf name\n4 5 3 10 heath\n9 2 1 0 fen\n', "R's row name"],
])('%j gives the clean features', (text, notice) => {
  const project = read({ 'input/spec.dat': text });
  expect(project.features).toEqual(read().features);
  expect(project.notices).toEqual(notice ? [expect.stringContaining(notice)] : []);
});

it.each([
  'id\ttarget\tspf\tname\n5\t\t3\t10\theath\n2\t\t1\tfen\n',
  'id\ttarget\tspf\tname\n5\t3\t10\theath\n2\t\t1\t10\n',
  'id  target  area\n5   3       9\n2           8\n',
])('padding that could be an empty cell is refused in %j', (text) => {
  expect(faultOf({ 'input/spec.dat': text })).toContain('spec.dat:3: padding and an empty cell cannot be told apart');
});

it('never lets an open quotation mark swallow a row', () => {
  const { features } = read({ 'input/spec.dat': 'id,target,name\n5,3,"Big marsh\n2,1,pipe 5"\n' });
  expect(features.names).toEqual(['"Big marsh', 'pipe 5"']);
});

describe('an exact repeat', () => {
  it.each([
    ['input/pu.dat', 'id,cost,area\n7,1,4\n7,1,4\n0,1,5\n30,1,6\n', 'LIMITS area<=9'],
    ['input/puvspr.dat', 'pu,2,5\n7,1,1\n7,1,1\n', 'BLM 0'],
    ['input/bound.dat', '7,0,1\n7,0,1\n', 'BOUNDNAME bound.dat'],
    ['input/blocks.dat', 'type,spf\n1,2\n1,2\n', 'BLOCKDEFNAME blocks.dat'],
    ['input/base.dat', '5,1\n5,1\n2,3\n', 'PENALTYNAME base.dat'],
    ['input/list.dat', 'bound.dat,1,no\nbound.dat,1,no\n', 'CONNECTIONFILESNAME list.dat'],
  ])('in %s is skipped with a notice', (path, text, keys) => {
    const once = [...new Set(text.split('\n'))].join('\n');
    const [repeated, clean] = [text, once].map((content) => read({ 'input.dat': keys, [path]: content }));
    expect([modelOf(repeated), repeated.limits]).toEqual([modelOf(clean), clean.limits]);
    expect(repeated.notices).toContainEqual(expect.stringContaining('skipped 1 repeat'));
  });

  it('of an outer edge is a further piece of it, as in Marxan', () => {
    const { links, notices } = read({ 'input/bound.dat': '7,7,2\n7,7,2\n' });
    expect([links.outerEdges[0], notices]).toEqual([4, [expect.stringContaining('added up 1 repeat')]]);
  });

  it('is not a row with other values', () => {
    expect(faultOf({ 'input/puvspr.dat': 'pu,2,5\n7,1,0\n7,0,1\n' })).toContain(
      ':3: unit 7 has other amounts on line 2',
    );
  });
});
