// Made at build time by bin/embed.js. Each is a function, so that a build can keep its text in a file until it is needed.

declare module 'embedded:search-worker' {
  export default function source(): string;
}

declare module 'embedded:highs-worker' {
  export default function source(): string;
}

declare module 'embedded:highs-wasm' {
  /** Gzipped, in base 64. */
  export default function binary(): string;
}

declare module 'embedded:report-client' {
  export default function source(): string;
}

declare module 'embedded:report-style' {
  export default function source(): string;
}

declare module 'embedded:sqlite-wasm' {
  /** Gzipped, in base 64. */
  export default function binary(): string;
}
