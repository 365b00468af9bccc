// Linux cannot run a macOS executable, so its signature is read back and checked, without the tool that made it.
import { createHash } from 'node:crypto';

const MACH_O_64 = 0xfeedfacf;
const HEADER_BYTES = 32;
const LC_CODE_SIGNATURE = 0x1d;
const EMBEDDED_SIGNATURE = 0xfade0cc0;
const CODE_DIRECTORY = 0xfade0c02;
const SHA_256 = 2;
const HASH_BYTES = 32;
/** Parts that are numbered from 1 to below this, such as the requirements, have a hash in the code directory. */
const HASHED_PARTS = 0x1000;

function demand(holds, fault) {
  if (!holds) throw new Error(`The macOS signature is not valid: ${fault}.`);
}

function signatureStart(file) {
  demand(file.readUInt32LE(0) === MACH_O_64, 'the file is not a 64-bit Mach-O executable');
  for (let left = file.readUInt32LE(16), at = HEADER_BYTES; left > 0; left--, at += file.readUInt32LE(at + 4)) {
    if (file.readUInt32LE(at) !== LC_CODE_SIGNATURE) continue;
    const [start, size] = [file.readUInt32LE(at + 8), file.readUInt32LE(at + 12)];
    demand(start % 16 === 0 && start + size === file.length, 'it is not an aligned block at the end of the file');
    return start;
  }
  demand(false, 'there is none');
}

/** The parts of a signature by their numbers. The code directory is part 0. */
function partsOf(signature) {
  demand(signature.readUInt32BE(0) === EMBEDDED_SIGNATURE, 'it does not start as a signature does');
  const entries = Array.from({ length: signature.readUInt32BE(8) }, (_, index) => {
    const start = signature.readUInt32BE(16 + 8 * index);
    return [
      signature.readUInt32BE(12 + 8 * index),
      signature.subarray(start, start + signature.readUInt32BE(start + 4)),
    ];
  });
  return new Map(entries);
}

/** Throws unless the signature holds the right hash of every page before it, and of its own other parts. */
export function checkSignature(file) {
  const start = signatureStart(file);
  const parts = partsOf(file.subarray(start));
  const directory = parts.get(0);
  demand(directory?.readUInt32BE(0) === CODE_DIRECTORY, 'it has no code directory');
  const [hashesAt, pages, signedBytes] = [16, 28, 32].map((at) => directory.readUInt32BE(at));
  const pageBytes = 2 ** directory[39];
  demand(directory[36] === HASH_BYTES && directory[37] === SHA_256, 'its hashes are not SHA-256');
  demand(signedBytes === start && pages === Math.ceil(start / pageBytes), 'it does not cover the whole file');

  const matches = (slot, bytes) => {
    const at = hashesAt + slot * HASH_BYTES;
    return createHash('sha256')
      .update(bytes)
      .digest()
      .equals(directory.subarray(at, at + HASH_BYTES));
  };
  for (let page = 0; page < pages; page++) {
    const bytes = file.subarray(page * pageBytes, Math.min((page + 1) * pageBytes, start));
    demand(matches(page, bytes), `page ${page} does not match its hash`);
  }
  for (const [number, bytes] of parts)
    if (number > 0 && number < HASHED_PARTS) demand(matches(-number, bytes), `part ${number} does not match its hash`);
}
