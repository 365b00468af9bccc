import { TextDecoder } from 'node:util';

/** What Windows-1252 has where Latin-1 has control codes. Node's own decoder for it differs between versions. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const PIECE = 1 << 24;

/** Windows' code pages, Western European first. Those without a name here are called `windows-` and their number. */
export const CODE_PAGES = [1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 1258, 874, 932, 936, 949, 950];
const PAGE_NAMES: Readonly<Record<number, string>> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  20866: 'koi8-r',
  54936: 'gb18030',
  65001: 'utf-8',
};

const labelOf = (page: number): string => PAGE_NAMES[page] ?? `windows-${page}`;

/** For a name such as `UTF-8`, `936`, `CP1251`, `ANSI 1250` or `88592`. Undefined if it is not known. */
export function decoderFor(name: string): TextDecoder | undefined {
  const page = /^(?:CP|ANSI|OEM)?\W*(\d+)$/i.exec(name)?.[1];
  try {
    return new TextDecoder(
      /^8859/.test(name) ? name.replace(/^8859-?/, 'iso-8859-') : page ? labelOf(Number(page)) : name,
    );
  } catch {
    return undefined;
  }
}

export type Encoding = 'utf8' | 'windows-1252';

export function decode(bytes: Buffer, encoding: Encoding, start: number, end: number): string {
  if (encoding === 'utf8') return bytes.toString('utf8', start, end);
  return bytes
    .toString('latin1', start, end)
    .replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS[sign.charCodeAt(0) - 0x80]);
}

/** Which UTF-16 a file is in, by its byte order mark or by the zero half of its first two characters. */
export function wideEncodingOf([a, b, c, d]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return 'utf-16be';
  return undefined;
}

export function toUtf8(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): Buffer {
  const decoder = new TextDecoder(encoding);
  const pieces: Buffer[] = [];
  for (let start = 0; start < bytes.length; start += PIECE) {
    const stream = start + PIECE < bytes.length;
    pieces.push(Buffer.from(decoder.decode(bytes.subarray(start, start + PIECE), { stream })));
  }
  return Buffer.concat(pieces);
}

/** The bytes that `decode` read as Windows-1252, whichever code page they were really in. */
export function toWindowsBytes(text: string): Buffer {
  const latin = text.replace(/[^\0-\xff]/gu, (sign) =>
    WINDOWS_SIGNS.includes(sign) ? String.fromCharCode(0x80 + WINDOWS_SIGNS.indexOf(sign)) : '?',
  );
  return Buffer.from(latin, 'latin1');
}

/** Text that `decode` read as Windows-1252, read again in a code page. Undefined if it cannot be in that one. */
export function recode(text: string, page: number): string | undefined {
  if (page === CODE_PAGES[0]) return text;
  try {
    return new TextDecoder(labelOf(page), { fatal: true }).decode(toWindowsBytes(text));
  } catch {
    return undefined;
  }
}
