import { kindOfValue, OWN_KEYS } from './keys.js';

const NUMBER = String.raw`[-+]?[\d.,]*\d\.?(?:e[-+]?\d+)?%?`;
const VERB = String.raw`(?:is|was|are|were|has|had|have|gave|gives|seems|seemed|looks|looked|works|worked|made|makes|did|does|will|would|should|must|can|could|may|needs|means|sets|and|or|not|too)\b`;

/** `2`, or `2 # a remark`. */
const PLAIN_NUMBER = new RegExp(String.raw`^${NUMBER}(?:\s+[#(;/!].*)?$`, 'i');
/** `2 was too high` */
const NUMBER_IN_SENTENCE = new RegExp(String.raw`^${NUMBER}\s+${VERB}`, 'i');
/** `is the folder with the data` */
const STARTS_WITH_VERB = new RegExp(String.raw`^${VERB}\s+\S`, 'i');
const HAS_VERB = new RegExp(String.raw`\s${VERB}\s`, 'i');

/**
 * What a line of input.dat is that starts with a word, and goes on with `value`. A line that is `either` counts only
 * where no `setting` gives the same key.
 */
export function judgeLine(word: string, value: string): 'setting' | 'either' | 'prose' {
  const key = word.toUpperCase();
  const kind = kindOfValue(key);
  if (word !== key) return kind && isBareValue(kind, value) ? 'either' : 'prose';
  if (kind === 'text') return STARTS_WITH_VERB.test(value) ? 'prose' : 'setting';
  if (!kind || isBareValue(kind, value)) return 'setting';
  // For its own keys, Marxan reads the number whatever follows it.
  if (NUMBER_IN_SENTENCE.test(value)) return OWN_KEYS.includes(key) ? 'prose' : 'either';
  // A value that is only mistyped stays a setting, so that it is refused and not passed over.
  const words = value.split(/\s+/);
  const startsWithValue = /^[-+.]?\d/.test(value) || isBareValue(kind, words[0]);
  const isSentence = words.length > 1 && (!/\d/.test(value) || HAS_VERB.test(` ${value}`));
  return isSentence && !startsWithValue ? 'prose' : 'setting';
}

function isBareValue(kind: 'text' | 'number' | RegExp, value: string): boolean {
  if (kind === 'number') return PLAIN_NUMBER.test(value);
  if (HAS_VERB.test(` ${value}`)) return false;
  if (kind !== 'text') return kind.test(value);
  return !/\s/.test(value) || /[\\/]|\.\w+$/.test(value);
}
