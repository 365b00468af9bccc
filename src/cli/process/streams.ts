import { fstatSync, writeFileSync } from 'node:fs';
import { PHRASES } from '../../formats/marxan/outputs/log.js';
import { PROGRAM } from '../../base/version.js';
import { printAsGiven } from '../common/print.js';
import { isCalledAsVersion2 } from './called-as.js';

/** The codes by which a pipe or a socket says that its reader has gone. */
export const READER_GONE = ['EPIPE', 'ECONNRESET', 'ENOTCONN', 'EOF'];

let errorPrinted = false;

/** Says why the command failed, and makes it exit with 1. */
export function printError(message: string): void {
  printAsGiven(message.split('\n'), process.stderr);
  process.exitCode = 1;
  errorPrinted = true;
}

/**
 * Lets a command finish its files whatever becomes of stdout. Some launchers close the pipe or the terminal, which is
 * their choice. Any other failure, such as a full disk, loses output that somebody wanted, so it is an error.
 */
export function watchStreams(): void {
  let failure: string | undefined;
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', ({ code = 'EIO' }: NodeJS.ErrnoException) => {
    if (!READER_GONE.includes(code) && !process.stdout.isTTY) failure ??= code;
  });
  if (printsToFile()) process.stdout._write = writeAll;
  process.on('exit', () => {
    if (failure === undefined || errorPrinted) return;
    printError(
      `${PROGRAM}: standard output could not be written (${failure}), so what was printed is incomplete. Free some space, or send it elsewhere.`,
    );
  });
}

/** A launcher on Windows may give us a handle that cannot even be asked. */
export function printsToFile(): boolean {
  try {
    return fstatSync(process.stdout.fd).isFile();
  } catch {
    return false;
  }
}

/** Where only part of a text fits on the disk, Node's own stream drops the rest without an error. */
function writeAll(piece: Uint8Array, _: BufferEncoding, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, piece);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

/** Callers that launch us by the name of a version 2 may wait for its prompt, also after an error. It would puzzle anyone else. */
export function promptAsVersion2(): void {
  if (isCalledAsVersion2()) process.stdout.write(`${PHRASES.prompt.phrase}\n`);
}
