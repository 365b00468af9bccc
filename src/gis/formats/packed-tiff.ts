// This build of GDAL cannot unpack a TIFF in JPEG, LERC or Zstandard, and will not even open one. The geotiff package reads
// the cells. GDAL is told that they are in Deflate, so that it still gives the position, the system and all the rest.
import { addDecoder, BaseDecoder, fromFile, type GeoTIFFImage } from 'geotiff';
import Lerc from 'lerc';
import { closeSync, openSync, readSync } from 'node:fs';
import { inflateSync } from 'node:zlib';
import { ZSTDDecoder } from 'zstddec/stream';
import { isFile } from '../../base/paths.js';
import { disguises, fullPath } from '../gdal/disk.js';
import type { Box } from '../geometry/shape.js';

/** The stored numbers of a window, for each of some bands, which count from 0. */
export type CellReader = (window: Box, bands: number[]) => ArrayLike<number>[] | Promise<ArrayLike<number>[]>;

const COMPRESSION_TAG = 259;
const [JPEG, DEFLATE, LERC, ZSTANDARD] = [7, 8, 34887, 50000];
const Y_CB_CR = 6;

/** Undefined for any other file. */
export async function openPacked(path: string): Promise<{ read: CellReader; close: () => Promise<void> } | undefined> {
  const found = isFile(path) ? findCompression(path) : undefined;
  if (!found || ![JPEG, LERC, ZSTANDARD].includes(found.code)) return undefined;
  disguises.set(fullPath(path), {
    offset: found.offset,
    bytes: Uint8Array.from(found.little ? [DEFLATE, 0] : [0, DEFLATE]),
  });
  const file = await fromFile(path);
  const image = await file.getImage();
  const read: CellReader = (window, samples) => image.readRasters({ window, samples });
  if (image.fileDirectory.getValue('PhotometricInterpretation') === Y_CB_CR)
    throw new Error('it is a colour photograph in JPEG');
  // The library fills the blocks that a sparse file leaves out with this, but would put 0 for NaN.
  if (Number.isNaN(image.getGDALNoData())) image.getGDALNoData = () => Infinity;
  alignSamples(image);
  return { read, close: async () => void (await file.close()) };
}

/** The code of the first image's compression, and where it stands. Undefined if the file is no TIFF. */
function findCompression(path: string): { code: number; offset: number; little: boolean } | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const bytesAt = (offset: number, size: number): Buffer => {
      const bytes = Buffer.alloc(size);
      readSync(descriptor, bytes, 0, size, offset);
      return bytes;
    };
    const mark = bytesAt(0, 4).toString('latin1');
    if (!/^(II[*+]\0|MM\0[*+])$/.test(mark)) return undefined;
    const [little, big] = [mark.startsWith('II'), mark.includes('+')];
    const numberAt = (offset: number, size: number): number =>
      (little ? bytesAt(offset, size).reverse() : bytesAt(offset, size)).reduce((sum, byte) => 256 * sum + byte, 0);
    const [word, countSize] = big ? [8, 8] : [4, 2];
    const start = numberAt(word, word);
    for (let tag = Math.min(0xffff, numberAt(start, countSize)) - 1; tag >= 0; tag--) {
      const entry = start + countSize + tag * (4 + 2 * word);
      const offset = entry + 4 + word;
      if (numberAt(entry, 2) === COMPRESSION_TAG) return { code: numberAt(offset, 2), offset, little };
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

/** The library unpacks samples such as 2-bit ones into whole bytes, but then looks for each band by its place in bits. */
function alignSamples(image: GeoTIFFImage): void {
  if (image.planarConfiguration !== 1 || image.getBitsPerSample() % 8 === 0) return;
  if (image.getBitsPerSample() > 16) throw new Error(`its cells have ${image.getBitsPerSample()} bits`);
  const readerFor = image.getReaderForSample.bind(image);
  const [pixelBytes, sampleBytes] = [image.getBytesPerPixel(), image.getSampleByteSize(0)];
  image.getReaderForSample = (sample) => {
    const read = readerFor(sample);
    return function (offset, littleEndian) {
      return read.call(this, offset - (offset % pixelBytes) + sample * sampleBytes, littleEndian);
    };
  };
}

const zstandard = new ZSTDDecoder();

/** LERC keeps NaN in a mask, which the library's own decoder passes over. */
class MaskedLerc extends BaseDecoder {
  override async decodeBlock(packed: ArrayBuffer): Promise<ArrayBufferLike> {
    const { pixels, mask, bandMasks } = Lerc.decode(await unwrapped(new Uint8Array(packed)), {
      returnPixelInterleavedDims: true,
    });
    pixels.forEach((cells, plane) => {
      const seen = bandMasks?.[plane] ?? mask;
      if (!seen || !(cells instanceof Float32Array || cells instanceof Float64Array)) return;
      const depth = cells.length / seen.length;
      seen.forEach((isSeen, cell) => isSeen || cells.fill(NaN, cell * depth, (cell + 1) * depth));
    });
    if (pixels.length === 1) return pixels[0].buffer;
    // Bands whose masks differ come one after another, and their values must take turns.
    const Cells = pixels[0] instanceof Float32Array ? Float32Array : Float64Array;
    return new Cells(pixels.length * pixels[0].length).map(
      (_, at) => pixels[at % pixels.length][Math.floor(at / pixels.length)],
    ).buffer;
  }
}

/** A block of LERC may be packed again, in Deflate or Zstandard. Its first byte tells which. */
async function unwrapped(bytes: Uint8Array): Promise<ArrayBufferLike> {
  const first = String.fromCharCode(bytes[0]);
  if (first === 'L' || first === 'C') return bytes.buffer;
  if (first !== '(') return new Uint8Array(inflateSync(bytes)).buffer;
  await zstandard.init();
  return zstandard.decode(bytes).buffer;
}

addDecoder(LERC, () => Promise.resolve(MaskedLerc));
