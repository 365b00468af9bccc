import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from './support/outputs.js';

const MOST_FILES = 16;

function crowdedFolders(folder: string): string[] {
  const entries = readdirSync(join(ROOT, folder), { withFileTypes: true });
  const inner = entries.filter((entry) => entry.isDirectory());
  const files = entries.length - inner.length;
  return [
    ...(files > MOST_FILES ? [`${folder} has ${files} files`] : []),
    ...inner.flatMap(({ name }) => crowdedFolders(join(folder, name))),
  ];
}

it.each(['src', 'test'])(`keeps each folder of %s to ${MOST_FILES} files`, (folder) => {
  expect(crowdedFolders(folder)).toEqual([]);
});
