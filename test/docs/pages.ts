import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/outputs.js';

/** The files under a folder whose names end in a certain way, as paths from the root. */
export const filesIn = (folder: string, ending: RegExp): string[] =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));

export const PAGES = ['README.md', 'CONTRIBUTING.md', 'bench/README.md', ...filesIn('docs', /\.md$/)];

export const textOf = (path: string): string => readFileSync(join(ROOT, path), 'utf8').replaceAll('\r\n', '\n');

const FENCED = /^```(\w*)\n([^]*?)^```$/gm;

export const blocksOf = (text: string): { language: string; body: string }[] =>
  [...text.matchAll(FENCED)].map(([, language, body]) => ({ language, body }));

export const proseOf = (text: string): string => text.replace(FENCED, '');
