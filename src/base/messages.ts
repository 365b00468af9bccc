import { distance } from 'fastest-levenshtein';

/** Phrases that pipelines look for in Marxan's console output and log, to tell that a run has failed or finished. */
const SIGNAL_PHRASES = /warning|abort|the end|species cannot meet/gi;

function ascii(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/\t/g, ' ')
    .replace(/[^ -~]/g, '?');
}

/** A notice in plain ASCII, in which no name from the user's files can pass for a signal to a pipeline. */
export function plainNotice(text: string): string {
  return ascii(text).replace(SIGNAL_PHRASES, (phrase) => `${phrase[0]}*${phrase.slice(2)}`);
}

/** Text from the user's files, short and printable enough for a message. */
export function quote(text: string): string {
  return `"${ascii(text.length > 60 ? `${text.slice(0, 57)}...` : text)}"`;
}

/** `1 row`, `2 rows`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The known name that an unknown one is a slip away from, if any. */
export function intendedBy(written: string, known: readonly string[]): string | undefined {
  if (known.includes(written)) return undefined;
  const sorted = (word: string): string => [...word].sort().join('');
  const slips = (name: string): number =>
    name.length === written.length && sorted(name) === sorted(written) ? 1 : distance(name, written);
  const near = known.filter((name) => name.length > 2 && slips(name) <= (name.length >= 8 ? 2 : 1));
  return near.sort((a, b) => slips(a) - slips(b))[0];
}
