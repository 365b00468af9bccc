import { readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { InputError, readProject } from '../../src/index.js';
import { faultOf, projectFolder, read, seeded, SMALL_PROJECT } from '../support/projects.js';
import { command } from '../support/command.js';

const CLEAN = {
  ...SMALL_PROJECT,
  'input.dat': 'BLM 2.5\nBOUNDNAME bound.dat\nBLOCKDEFNAME blocks.dat\nPENALTYNAME base.dat\n',
  'input/spec.dat': 'id,type,target,spf,name\n5,1,3,10,heath\n2,4,-1,0.5,d’eau\n',
  'input/blocks.dat': 'type,prop,spf\n4,0.25,1\n',
  'input/base.dat': 'spid,penalty\n5,1.5\n2,20\n',
};
const DATA = Object.keys(CLEAN).filter((name) => name !== 'input.dat');

const modelOf = (project) => ({ ...project, scenario: undefined, notices: undefined, inputs: undefined });
const body = (text, change) => text.replace(/\n[^]*/, change);
const numbered = (text, cell) => {
  let row = 0;
  return text.replace(/\n(?=.)/g, () => `\n${cell(++row)}`);
};

const LAYOUTS = {
  tabs: (text) => text.replaceAll(',', '\t'),
  semicolons: (text) => text.replaceAll(',', ';'),
  spaces: (text) => text.replaceAll(',', '   '),
  'commas and tabs': (text) => text.replaceAll(',', ',\t'),
  padding: (text) => text.replaceAll(',', ' ,\t'),
  'tabs under a header with commas': (text) => body(text, (rows) => rows.replaceAll(',', '\t')),
  'commas under a header with spaces': (text) => text.replace(/.*/, (header) => header.replaceAll(',', ' ')),
  'spaces under a header with semicolons': (text) =>
    body(text, (rows) => rows.replaceAll(',', ' ')).replaceAll(',', ';'),
  quotes: (text) => text.replace(/[^,\n]+/g, '"$&"'),
  'padded quotes': (text) => text.replace(/[^,\n]+/g, ' "$&" '),
  'trailing separators': (text) => text.replaceAll('\n', ',,\n'),
  'rows of separators': (text) => `\n${text.replaceAll('\n', '\n\n,,\n')}`,
  'a header in capitals, with spaces': (text) =>
    text.replace(/.*/, (header) => header.toUpperCase().replaceAll(',', ' , ')),
  'ids written as decimals': (text) => text.replace(/\b7\b/g, '7.0').replace(/\b30\b/g, '3e+01'),
  "R's row names": (text) => `"",${numbered(text, (row) => `"${row}",`)}`,
  "R's row names without a header": (text) => numbered(text, (row) => `"${row}",`).replaceAll(',', ' '),
  "R's row names without quotes": (text) => numbered(text, (row) => `${row},`).replaceAll(',', '\t'),
  'decimal commas': (text) => text.replaceAll(',', ';').replaceAll('.', ','),
  'decimal commas between tabs': (text) => text.replaceAll(',', '\t').replaceAll('.', ','),
  'decimal commas in quotes': (text) => text.replace(/(\d+)\.(\d+)/g, '"$1,$2"'),
};

const FRAMES = {
  nothing: (text) => text,
  'no final line end': (text) => text.trimEnd(),
  'a title': (text) => `Reef study 2024, listed by id\n\n${text}`,
  "Excel's separator line": (text) => `sep=;\n${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a byte order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16 with the high byte first': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text.replace('’', '\x92'), 'latin1'),
};

describe.each(Object.entries(LAYOUTS))('files with %s', (_, layout) => {
  it.each(Object.entries(FRAMES))('and %s read as clean ones', (_, frame) => {
    const changed = Object.fromEntries(DATA.map((name) => [name, frame(layout(CLEAN[name]))]));
    expect(modelOf(read({ ...CLEAN, ...changed }))).toEqual(modelOf(read(CLEAN)));
  });
});

it.each([
  ...Object.entries(FRAMES),
  ['lower-case keys', (text) => text.toLowerCase()],
  ['indented keys', (text) => text.replace(/^/gm, ' \t')],
  ['a decimal comma', (text) => text.replace('2.5', '2,5')],
])('input.dat with %s reads as a clean one', (_, change) => {
  expect(modelOf(read({ ...CLEAN, 'input.dat': change(CLEAN['input.dat']) }))).toEqual(modelOf(read(CLEAN)));
});

it.each(['Amounts\npu,2,5\n7,0.25,1\n30,0,4\n', '"","pu","X2","X5"\n"1",7,0.25,1\n"2",30,NA,4\n'])(
  '%j is a wide table',
  (text) => {
    expect([...read({ 'input/puvspr.dat': text }).amounts.values]).toEqual([1, 0.25, 4]);
  },
);

describe('faults', () => {
  const faulty = {
    'input/pu.dat': `id,cost\n7,1\n0,1\n30,1\n7,2\n${[1, 2, 3, 4, 5].map((id) => `${id},x`).join('\n')}`,
    'input/spec.dat': 'id,target\n5,1\n5,2\n',
    'input/puvspr.dat': 'species,pu,amount\n5,7,1\n5,7,2\n',
    'input/bound.dat': 'id1,id2,boundary\n7,8,1\n9,1,1\n',
  };

  it('are told all at once, grouped and counted', () => {
    const [total, ...groups] = faultOf(faulty).split('\n\n');
    expect(total).toBe('The inputs have 10 faults.');
    expect(groups.map((group) => group.match(/\w+\.dat:\d+(?=:)|\d in all/g))).toEqual([
      ['pu.dat:6', 'pu.dat:7', 'pu.dat:8', '5 in all'],
      ['pu.dat:5'],
      ['spec.dat:3'],
      ['puvspr.dat:3'],
      ['bound.dat:2', 'bound.dat:3'],
    ]);
  });

  it('do not breed others', () => {
    expect(faultOf({ 'input/pu.dat': 'id,cost\n7,1\n0,1,1,1\n30,1\n' })).toMatch(/^input.pu.dat:3: [^\n]*$/);
  });

  it('include a file beyond the size limit, before it is read', () => {
    const cwd = projectFolder();
    truncateSync(join(cwd, 'input/puvspr.dat'), 9e9);
    expect(() => readProject(cwd)).toThrow('more than 8 GB');
    expect(faultOf({ 'input/spec.dat': `id\n${'1\n'.repeat(1_100_000)}` })).toContain('more than 1 million rows');
  });

  it('are found by check', () => {
    const { status, stderr } = command(projectFolder(faulty), 'check');
    expect([status, stderr]).toEqual([1, expect.stringContaining('10 faults')]);
  });
});

it('check lists unreachable targets and ignored settings, and writes nothing', () => {
  const cwd = projectFolder({ 'input.dat': 'STARTTEMP -1\nCOLORCODE red\nCOSTTHRESH 4\n' });
  const { status, stdout } = command(cwd, 'check');
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /COSTTHRESH has no effect[^]*heath \(id 5\): target 3, available 1\n.*STARTTEMP\.\n.*COLORCODE\./,
  );
  expect(readdirSync(cwd).sort()).toEqual(['input', 'input.dat']);
});

it('damaged files give a sound project or an input error, and nothing else', () => {
  const random = seeded(5);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const pieces = [...',;\t "\r\n.-e0179\0\xff\xfe', '', '', 'NA', '1e400', 'id', '\n\n', '99999999999999999999'];
  const outcomes = { read: 0, refused: 0 };
  for (let trial = 0; trial < 1200; trial++) {
    const name = pick(Object.keys(CLEAN));
    let text = name === 'input.dat' ? CLEAN[name] : pick(Object.values(LAYOUTS))(CLEAN[name]);
    for (let edits = pick([1, 1, 2, 6]); edits > 0; edits--) {
      const at = Math.floor(random() * text.length);
      text = text.slice(0, at) + pick(pieces) + text.slice(at + pick([0, 1, 1, 9]));
    }
    let project;
    try {
      project = read({ ...CLEAN, [name]: Buffer.from(text, 'latin1') });
    } catch (error) {
      expect(error, JSON.stringify(text)).toBeInstanceOf(InputError);
      outcomes.refused++;
      continue;
    }
    const { units, features, amounts, links } = project;
    const numbers = [units.costs, features.targets, amounts.values, links.lengths, links.outerEdges].flatMap((list) => [
      ...list,
    ]);
    expect(numbers.every(Number.isFinite) && new Set(units.ids).size === units.count, JSON.stringify(text)).toBe(true);
    outcomes.read++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(200);
});
