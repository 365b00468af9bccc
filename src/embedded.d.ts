// bin/embed.js lists these modules, and makes them at build time: the workers' sources, the report's script and style,
// and WebAssembly, which is in base 64 and, for HiGHS, gzipped.
declare module 'embedded:*' {
  /** A function, so that a build can keep the text in a file until it is needed. */
  export default function text(): string;
}
