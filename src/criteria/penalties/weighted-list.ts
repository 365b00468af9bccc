import { pathParts } from '../../base/paths.js';
import { parseNumber } from '../../base/numbers.js';
import type { Option } from '../input.js';

/** `risk=2`. Only a sweep takes several weights, as in `risk=0,1,2`. */
export interface Written {
  readonly source: string;
  readonly weights: readonly string[];
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
/** A name runs up to the first = that is followed by weights alone, so it may itself hold =, commas and spaces. */
const ITEM = new RegExp(
  String.raw`\s*(?:"([^"]+)"|([^\s=].*?))\s*=\s*(${NUMBER}(?:\s*,\s*${NUMBER})*)\s*(?:,|$)`,
  'giy',
);

/** Undefined unless all of the text is such a list. */
export function parseList(text: string): Written[] | undefined {
  const items = [...text.matchAll(ITEM)];
  if (items.map(([whole]) => whole).join('') !== text) return undefined;
  const list = items.map(([, quoted, bare, weights]) => ({
    source: quoted || bare,
    weights: weights.split(/\s*,\s*/),
  }));
  return list.some(({ weights }) => weights.map(parseNumber).includes(NaN)) ? undefined : list;
}

export function writeList(list: readonly Written[]): string {
  const name = (source: string): string => (source.includes('=') && !source.includes('"') ? `"${source}"` : source);
  return list.map(({ source, weights }) => `${name(source)}=${weights.join()}`).join();
}

export const withLocatedFiles: NonNullable<Option['withPaths']> = (text, locate) => {
  const list = parseList(text);
  return list ? writeList(list.map((item) => ({ ...item, source: locate(item.source) }))) : text;
};

/** Each file without its folders, unless that leaves two alike. */
export function shortNames(files: readonly string[]): string[] {
  const names = files.map((file) => pathParts(file).at(-1) ?? file);
  return new Set(names).size === names.length ? names : [...files];
}
