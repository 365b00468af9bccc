import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { cbcOptimum, HAS_CBC } from '../support/cbc.js';
import { command } from '../support/command.js';
import { ROOT } from '../support/outputs.js';
import { blocksOf, proseOf, textOf } from './pages.js';

const TUTORIAL = textOf('docs/tutorial.md');
const PROOF = textOf('docs/proof.md');
const END_OF_BLOCK = '=== end of block ===';

/** Each block of commands, with the output that the page quotes after it, if any. */
const steps = blocksOf(TUTORIAL).flatMap(({ language, body }, at, blocks) =>
  language === 'sh'
    ? { commands: body, quoted: blocks.at(at + 1)?.language === 'text' ? blocks[at + 1].body : '' }
    : [],
);

const oneLine = (text: string): string => text.replace(/\s+/g, ' ').trim();

interface Certificate {
  readonly objective: number;
  readonly bound: number;
  readonly bestPlan: { readonly cost: number; readonly connectivity: number };
}

describe.skipIf(process.platform === 'win32')('the tutorial', () => {
  let folder: string;
  let island: string;
  let printed: string[];

  const read = (name: string): string => readFileSync(join(island, name), 'utf8');
  const certificateIn = (output: string): Certificate =>
    JSON.parse(read(`${output}/output_certificate.json`)) as Certificate;

  // One shell runs every block, in an empty folder, with nothing but the command on its PATH.
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'marxan-tutorial-'));
    const [bin, work] = [join(folder, 'bin'), join(folder, 'work')];
    for (const made of [bin, work]) mkdirSync(made);
    const launcher = `#!/bin/sh\nexec "${process.execPath}" "${join(ROOT, 'bin/marxan-exact.js')}" "$@"\n`;
    writeFileSync(join(bin, 'marxan-exact'), launcher, { mode: 0o755 });
    const script = steps.map(({ commands }) => `${commands}echo "${END_OF_BLOCK}"\n`).join('');
    const ended = spawnSync('/bin/sh', ['-ec', script], { cwd: work, env: { PATH: bin }, encoding: 'utf8' });
    if (ended.status !== 0) throw new Error(`A command of the tutorial failed:\n${ended.stderr}`);
    printed = ended.stdout.split(END_OF_BLOCK);
    island = join(work, 'island');
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  it('prints what the page quotes', () => {
    expect(steps.filter(({ quoted }) => quoted).length).toBeGreaterThanOrEqual(5);
    for (const [at, { commands, quoted }] of steps.entries())
      for (const passage of quoted.split('...\n')) expect(printed[at], commands).toContain(passage);
  });

  it('writes every file that the page names', () => {
    const named = proseOf(TUTORIAL).match(/(?<=`)[\w/]+\.(dat|csv|html)(?=`)/g) ?? [];
    expect(named).toContain('report.html');
    expect(named.filter((name) => ![island, join(island, 'input')].some((at) => existsSync(join(at, name))))).toEqual(
      [],
    );
  });

  it('gives the figures that the text draws from the results', () => {
    const [first, compact] = [certificateIn('output').bestPlan, certificateIn('compact').bestPlan];
    const dearer = Math.round(100 * (compact.cost / first.cost - 1));
    const shorter = Math.round(100 * (1 - compact.connectivity / first.connectivity));
    const { bound, objective } = certificateIn('compact');
    const [low, high] = [bound, objective].map((value) => value.toLocaleString('en', { maximumFractionDigits: 2 }));
    expect(oneLine(TUTORIAL)).toContain(`costs ${dearer}% more and has ${shorter}% less boundary`);
    expect(oneLine(TUTORIAL)).toContain(`_bound_ of ${low}, so the optimum lies between that and ${high}.`);
    expect(oneLine(PROOF)).toContain(`our bound and our objective, which were ${low} and ${high}.`);
    expect(oneLine(printed.join(''))).toContain('A seems to come from other inputs');
  });

  it('has a report with the model paragraph for a paper', () => {
    const paragraph = oneLine((PROOF.match(/(?<=^> ).*/gm) ?? []).join(' '));
    expect(paragraph).toMatch(/^The plan was made with/);
    expect(read('report.html').replaceAll('&#39;', "'")).toContain(`>${paragraph}</p>`);
  });

  it.skipIf(!HAS_CBC)('has the optimum that the manual quotes from CBC', () => {
    const [, args] = /^ +marxan-exact (export .*)$/m.exec(PROOF) ?? [];
    const [, quoted] = /^Objective value: +(\S+)$/m.exec(PROOF) ?? [];
    expect(command(island, ...args.split(' ')).status).toBe(0);
    expect(cbcOptimum(island, 'model.lp')).toBeCloseTo(Number(quoted), 5);
    expect(certificateIn('compact').objective).toBeCloseTo(Number(quoted), 5);
  });
});
