import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { html } from '../../src/report/html.js';
import { emptyFolder } from '../support/command.js';

export const hasChromium = spawnSync('chromium', ['--version']).status === 0;

function domOf(path: string, ...moreFlags: string[]): string {
  const flags = [
    '--headless',
    '--no-sandbox',
    '--disable-gpu',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-default-apps',
    '--disable-extensions',
    '--disable-quic',
    '--disable-sync',
    '--no-first-run',
    `--user-data-dir=${emptyFolder()}`,
    '--dump-dom',
    ...moreFlags,
  ];
  const { stdout } = spawnSync('chromium', [...flags, pathToFileURL(path).href], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  return stdout.replace(/<script[^]*?<\/script>/g, '');
}

/** The page once its script has run, without the scripts. */
export function drawn(path: string): string {
  const dom = domOf(path);
  expect(dom).toContain('data-drawn="yes"');
  return dom;
}

/** What inspect-pages.js finds in a page. */
export interface Inspection {
  readonly drawn: boolean;
  readonly title: string;
  readonly maps: number;
  readonly captions: string[];
  readonly keys: string[];
  readonly labels: string[];
  readonly lines: string[];
  readonly scale?: { readonly label?: string; readonly share: number | null };
  readonly tip?: string;
  /** Elements that only a user's text could have made. */
  readonly strangers: number;
  readonly faults: string[];
  readonly saved: { readonly name: string; readonly mark: string; readonly swatches: string[] }[];
}

/** Draws pages, given by name as their text, in one browser. The first map and chart of the page `saving` are saved. */
export function inspect(pages: Readonly<Record<string, string>>, saving: string): Record<string, Inspection> {
  const frames = Object.entries(pages).map(
    ([name, page]) =>
      html`<iframe name="${name}" width="1280" data-save="${name === saving && 'yes'}" srcdoc="${page}"></iframe>`.text,
  );
  const script = readFileSync(new URL('inspect-pages.js', import.meta.url), 'utf8');
  const path = join(emptyFolder(), 'pages.html');
  writeFileSync(path, `<!doctype html><meta charset="utf-8"><script>${script}</script>${frames.join('')}`);
  const found = /<body>found:([^<]*)/.exec(domOf(path, '--virtual-time-budget=600000'))?.[1];
  if (!found) throw new Error('Chromium ended before the pages were inspected.');
  return JSON.parse(decodeURIComponent(found)) as Record<string, Inspection>;
}
