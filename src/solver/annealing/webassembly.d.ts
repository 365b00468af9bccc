/** AssemblyScript's names for a whole number of 32 bits, and for any other number. */
type i32 = number;
type f64 = number;

/** As much as we use. TypeScript describes WebAssembly only together with a browser. */
declare namespace WebAssembly {
  const Memory: new (pages: { initial: number }) => { readonly buffer: ArrayBuffer };
  const Module: new (binary: Uint8Array) => object;
  const Instance: new (module: object, imports: object) => { readonly exports: unknown };
}
