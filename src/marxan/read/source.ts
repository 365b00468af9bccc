import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { InputError } from '../input-error.js';
import { shownPath } from './paths.js';

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** A text file in memory. */
export interface Source {
  /** Its path, as messages give it. */
  readonly shown: string;
  /** Of the file as it is on disk. */
  readonly sha256: string;
  /** Its content, without a byte order mark. Lines end in LF or CRLF; the last may have no end. */
  readonly bytes: Buffer;
  readonly encoding: 'utf8' | 'latin1';
}

export function readSource(path: string, cwd: string): Source {
  const shown = shownPath(path, cwd);
  let bytes = readBytes(path, shown);
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  if (bytes.includes(0)) {
    throw new InputError(`${shown}: this is UTF-16 or binary data, not plain text. Save it as UTF-8 text or CSV.`);
  }
  if (bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf') bytes = bytes.subarray(3);
  if (!bytes.includes(LINE_FEED)) {
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === CARRIAGE_RETURN) bytes[at] = LINE_FEED;
  }
  return { shown, sha256, bytes, encoding: isUtf8(bytes) ? 'utf8' : 'latin1' };
}

function readBytes(path: string, shown: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_FS_FILE_TOO_LARGE') {
      throw new InputError(`${shown}: the file is over 2 GB, the most that can be read. Remove rows or decimals.`);
    }
    throw new InputError(
      `${shown}: the file cannot be read (${code}). Check its permissions, and close any program that holds it.`,
    );
  }
}
