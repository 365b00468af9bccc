import { spawnSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { emptyFolder } from '../support/command.js';

export const hasChromium = spawnSync('chromium', ['--version']).status === 0;

/** The page once its script has run, without the scripts. */
export function drawn(path) {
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
  ];
  const { stdout } = spawnSync('chromium', [...flags, pathToFileURL(path).href], {
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  const dom = stdout.replace(/<script[^]*?<\/script>/g, '');
  expect(dom).toContain('data-drawn="yes"');
  return dom;
}
