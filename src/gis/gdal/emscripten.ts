// The parts of GDAL's WebAssembly module that are used here. Its package ships types only for its own wrapper.

export interface FileNode {
  readonly id: number;
  readonly name: string;
  node_ops: object;
  stream_ops: object;
  contents: unknown;
  /** Of a file in memory, whose `contents` may have room to spare. */
  readonly usedBytes: number;
}

export interface FileSystem {
  readonly root: FileNode;
  readonly ErrnoError: new (code: number) => Error;
  createNode(parent: FileNode, name: string, mode: number, device: number): FileNode;
  lookupPath(path: string): { node: FileNode };
  createDataFile(folder: string, name: string, bytes: Uint8Array, read: true, write: true, own: true): void;
  mkdir(path: string): void;
  rename(from: string, to: string): void;
  readdir(path: string): string[];
  unlink(path: string): void;
}

export interface Emscripten {
  readonly FS: FileSystem;
  readonly MEMFS: {
    createNode(parent: FileNode, name: string, mode: number, device: number): FileNode;
    expandFileStorage(node: FileNode, bytes: number): void;
  };
  readonly ENV: Record<string, string>;
  /** These views are replaced whenever the module's memory grows. */
  readonly HEAPU32: Uint32Array;
  readonly HEAPF64: Float64Array;
  readonly [cFunction: `_${string}`]: (...values: number[]) => number;
  addFunction(callback: (...values: number[]) => void, signature: string): number;
  UTF8ToString(pointer: number): string;
  lengthBytesUTF8(text: string): number;
  stringToUTF8(text: string, pointer: number, room: number): void;
}
