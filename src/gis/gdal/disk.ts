// Shows GDAL the computer's files, which it can read but never change. What it writes beside them stays in memory.
import { closeSync, openSync, readdirSync, readSync, statSync, type Stats } from 'node:fs';
import { join, parse, resolve, sep } from 'node:path';
import type { Emscripten, FileNode } from './emscripten.js';

const [NO_ACCESS, READ_FAILED, NOT_FOUND] = [2, 29, 44];
const [FOLDER_MODE, FILE_MODE] = [0o40777, 0o100666];
/** GDAL reads a record at a time, which a disk, and above all a network's, serves slowly. */
const BLOCK_BYTES = 1 << 16;

interface Stream {
  readonly node: FileNode;
  readonly position: number;
  descriptor: number;
  block?: { readonly start: number; readonly bytes: Buffer };
}

/** By full path: bytes that GDAL is shown in place of those at some offset. */
export const disguises = new Map<string, { readonly offset: number; readonly bytes: Uint8Array }>();

/** It drops the `\\?\` that may start a long path on Windows, since Node finds no root folder under such a name. */
export function fullPath(path: string): string {
  return resolve(path).replace(/^\\\\\?\\(?:(?=\w:)|(UNC\\))/i, (_, share?: string) => (share ? '\\\\' : ''));
}

/** GDAL's name for a file. Its first folder stands for the root, which may be a drive or a network share. */
export function gdalPath(path: string): string {
  const full = fullPath(path);
  const { root } = parse(full);
  return `/root-${Buffer.from(root).toString('hex')}/${full.slice(root.length).replaceAll(sep, '/')}`;
}

/** A message of GDAL's, with its names for files turned back. */
export function withRealPaths(message: string): string {
  return message.replace(/\/root-(\w+)\//g, (_, root: string) => Buffer.from(root, 'hex').toString());
}

/** Other names are those of full paths within a file, as in a VRT. */
function rootNamed(name: string): string {
  if (name.startsWith('root-')) return Buffer.from(name.slice('root-'.length), 'hex').toString();
  return /^\w:$/.test(name) ? name + sep : sep + name;
}

export function showDisk({ FS, MEMFS }: Emscripten): void {
  const paths = new WeakMap<FileNode, string>();
  const pathOf = (node: FileNode): string => paths.get(node) ?? '';
  const orFail = <Result>(code: number, step: () => Result): Result => {
    try {
      return step();
    } catch {
      throw new FS.ErrnoError(code);
    }
  };
  const statusOf = (path: string): Stats => orFail(NOT_FOUND, () => statSync(path));

  function nodeFor(parent: FileNode, name: string, path: string): FileNode {
    // SQLite's index of a GeoPackage's log belongs to the program that is editing it. Ours is made anew, in memory.
    if (name.endsWith('-shm')) throw new FS.ErrnoError(NOT_FOUND);
    const node = FS.createNode(parent, name, statusOf(path).isDirectory() ? FOLDER_MODE : FILE_MODE, 0);
    paths.set(node, path);
    return Object.assign(node, { node_ops: nodeOperations, stream_ops: streamOperations, contents: {} });
  }

  const nodeOperations = {
    getattr(node: FileNode): object {
      const status = statusOf(pathOf(node));
      const { size, atime, mtime, ctime } = status;
      return {
        dev: 2,
        ino: node.id,
        nlink: 1,
        mode: status.isDirectory() ? FOLDER_MODE : FILE_MODE,
        size,
        atime,
        mtime,
        ctime,
      };
    },
    lookup: (parent: FileNode, name: string): FileNode => nodeFor(parent, name, join(pathOf(parent), name)),
    readdir: (node: FileNode): string[] => orFail(NO_ACCESS, () => readdirSync(pathOf(node))),
    mknod: MEMFS.createNode,
  };

  const streamOperations = {
    open(stream: Stream): void {
      const path = pathOf(stream.node);
      stream.descriptor = statusOf(path).isDirectory() ? -1 : orFail(NO_ACCESS, () => openSync(path, 'r'));
    },
    close({ descriptor }: Stream): void {
      if (descriptor >= 0) closeSync(descriptor);
    },
    read(stream: Stream, heap: Int8Array, offset: number, length: number, position: number): number {
      const into = new Uint8Array(heap.buffer, offset, length);
      const count = orFail(READ_FAILED, () => readBuffered(stream, into, position));
      const disguise = disguises.get(pathOf(stream.node));
      disguise?.bytes.forEach((byte, at) => (into[disguise.offset + at - position] = byte));
      return count;
    },
    llseek: ({ node, position }: Stream, offset: number, whence: number): number =>
      offset + (whence === 0 ? 0 : whence === 1 ? position : statusOf(pathOf(node)).size),
  };

  FS.root.node_ops = {
    ...FS.root.node_ops,
    lookup: (parent: FileNode, name: string): FileNode => nodeFor(parent, name, rootNamed(name)),
  };
}

function readBuffered(stream: Stream, into: Uint8Array, position: number): number {
  if (into.length >= BLOCK_BYTES) return readSync(stream.descriptor, into, 0, into.length, position);
  let { block } = stream;
  if (!block || position < block.start || position + into.length > block.start + block.bytes.length) {
    const bytes = Buffer.allocUnsafe(BLOCK_BYTES);
    const count = readSync(stream.descriptor, bytes, 0, BLOCK_BYTES, position);
    block = stream.block = { start: position, bytes: bytes.subarray(0, count) };
  }
  return block.bytes.copy(into, 0, position - block.start, position - block.start + into.length);
}
