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

declare module 'embedded:report-client' {
  const source: string;
  export default source;
}

declare module 'embedded:report-style' {
  const source: string;
  export default source;
}

declare module 'embedded:sqlite-wasm' {
  /** Gzipped, in base 64. */
  const binary: string;
  export default binary;
}
