// This package ships no types.
declare module 'lerc' {
  interface Block {
    readonly pixels: readonly (Uint8Array | Int16Array | Uint16Array | Int32Array | Float32Array | Float64Array)[];
    /** 0 for a cell without a value. */
    readonly mask?: Uint8Array | null;
    readonly bandMasks?: readonly Uint8Array[];
  }
  const Lerc: { decode(bytes: ArrayBufferLike, options: { returnPixelInterleavedDims: boolean }): Block };
  export default Lerc;
}
