import { isUtf8 } from 'node:buffer';
import { createHash, type Hash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../base/input-error.js';
import { decode, toUtf8, wideEncodingOf, type Encoding } from './encoding.js';
import { shownPath } from '../../base/paths.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const BLOCK_SIZE = 1 << 18;

export const MOST_LINES = 100_000_000;
const MOST_GIGABYTES = 8;
/** Such a file is held whole. */
const MOST_UTF16_GIGABYTES = 2;
const LONGEST_LINE = 1 << 26;

interface FileOnDisk {
  readonly path: string;
  /** Its path, as messages give it. */
  readonly shown: string;
  readonly size: number;
  readonly modified: number;
  /** The content as UTF-8, if the file is in UTF-16. `size` is then its length. */
  readonly converted?: Buffer;
}

/** A text file that has been surveyed. Each reader takes it a block at a time. */
export interface Source extends FileOnDisk {
  readonly sha256: string;
  readonly encoding: Encoding;
  /** Blank lines included. */
  readonly lineCount: number;
}

export function openSource(path: string, cwd: string, mostLines = MOST_LINES): Source {
  const shown = shownPath(path, cwd);
  const { size, mtimeMs: modified } = explainingFailure(shown, () => statSync(path));
  const tooLarge = (limit: string): InputError =>
    new InputError(
      `${shown}: the file has more than ${limit}, which is the limit. Use larger units or fewer features.`,
    );
  const hash = createHash('sha256');
  let file: FileOnDisk = { path, shown, size, modified };
  const wide = size > 0 ? wideEncodingOf(readAt(file, 0, Buffer.alloc(4))) : undefined;
  const gigabytes = wide ? MOST_UTF16_GIGABYTES : MOST_GIGABYTES;
  if (size > gigabytes * 1e9) throw tooLarge(`${gigabytes} GB`);
  if (wide) {
    const bytes = explainingFailure(shown, () => readFileSync(path));
    const converted = toUtf8(bytes, wide);
    hash.update(bytes);
    file = { ...file, size: converted.length, converted };
  }
  let utf8 = true;
  let lineCount = 0;
  for (const block of blocksOf(file, wide ? undefined : hash)) {
    if (block.includes(0))
      throw new InputError(`${shown}: this is binary data, such as a workbook, and not text. Save it as text or CSV.`);
    utf8 &&= isUtf8(block);
    lineCount += countLineFeeds(block.subarray(0, -1)) + 1;
    // A header and a title do not count.
    if (lineCount > mostLines + 100) throw tooLarge(`${mostLines / 1e6} million rows`);
  }
  return { ...file, sha256: hash.digest('hex'), encoding: utf8 ? 'utf8' : 'windows-1252', lineCount };
}

/**
 * The file in blocks of whole lines, without a byte order mark. Lines end in LF or CRLF; the file's last may have no
 * end. A block is overwritten by the next. `hash` receives the bytes as they are on disk.
 */
export function* blocksOf(file: FileOnDisk, hash?: Hash): Generator<Buffer, undefined> {
  let buffer = Buffer.alloc(Math.min(file.size, BLOCK_SIZE));
  for (let offset = 0; offset < file.size;) {
    const bytes = readAt(file, offset, buffer);
    const terminator = bytes.includes(LINE_FEED) ? LINE_FEED : CARRIAGE_RETURN;
    const block = offset + bytes.length >= file.size ? bytes : bytes.subarray(0, bytes.lastIndexOf(terminator) + 1);
    if (block.length === 0) {
      if (buffer.length >= LONGEST_LINE)
        throw new InputError(
          `${file.shown}: a line is longer than 64 MB, so this is not a table. Save it as text or CSV.`,
        );
      buffer = Buffer.alloc(2 * buffer.length);
      continue;
    }
    hash?.update(block);
    if (terminator === CARRIAGE_RETURN) {
      for (let at = 0; at < block.length; at++) if (block[at] === CARRIAGE_RETURN) block[at] = LINE_FEED;
    }
    const marked = offset === 0 && block.toString('latin1', 0, BYTE_ORDER_MARK.length) === BYTE_ORDER_MARK;
    offset += block.length;
    yield marked ? block.subarray(BYTE_ORDER_MARK.length) : block;
  }
}

/** Each line as text, with its number. */
export function* linesOf(source: Source): Generator<{ text: string; line: number }> {
  let line = 1;
  for (const block of blocksOf(source)) {
    for (let start = 0; start < block.length;) {
      const end = lineEnd(block, start);
      yield { text: decode(block, source.encoding, start, end), line: line++ };
      start = end + 1;
    }
  }
}

/** Where the line that holds `offset` ends. */
export function lineEnd(block: Buffer, offset: number): number {
  const end = block.indexOf(LINE_FEED, offset);
  return end < 0 ? block.length : end;
}

/** The file is opened for each block, so that a reader that stops early leaves nothing open. */
function readAt(file: FileOnDisk, offset: number, buffer: Buffer): Buffer {
  if (file.converted) return buffer.subarray(0, file.converted.copy(buffer, 0, offset));
  const length = explainingFailure(file.shown, () => {
    const descriptor = openSync(file.path, 'r');
    try {
      const count = readSync(descriptor, buffer, 0, buffer.length, offset);
      const { size, mtimeMs } = fstatSync(descriptor);
      return size === file.size && mtimeMs === file.modified ? count : 0;
    } finally {
      closeSync(descriptor);
    }
  });
  if (length > 0) return buffer.subarray(0, length);
  throw new InputError(`${file.shown}: the file changed while it was being read. Run again once it is saved.`);
}

function explainingFailure<T>(shown: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(
      `${shown}: the file cannot be read (${code}). Check its permissions, and close any program that holds it.`,
    );
  }
}

/** Counts four bytes at a time, which is several times faster than one by one. */
function countLineFeeds(bytes: Buffer): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wholeWords = bytes.length - (bytes.length % 4);
  let count = bytes.subarray(wholeWords).filter((byte) => byte === LINE_FEED).length;
  for (let at = 0; at < wholeWords; at += 4) {
    // Line feeds become zero bytes, each zero byte becomes a 1, and the product adds the four bytes in its top one.
    const word = view.getInt32(at, true) ^ 0x0a0a0a0a;
    const zeros = ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f) >>> 7;
    count += Math.imul(zeros, 0x01010101) >>> 24;
  }
  return count;
}
