// Made at build time by bin/embed.js.

declare module 'embedded:search-worker' {
  const source: string;
  export default source;
}

declare module 'embedded:highs-worker' {
  const source: string;
  export default source;
}

declare module 'embedded:highs-wasm' {
  /** Gzipped, in base 64. */
  const binary: string;
  export default binary;
}
