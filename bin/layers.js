// The rules for dependency-cruiser, which `npm run lint` runs. docs/architecture.md says what each folder is for.

/** Lowest first. Each may import only from rows above its own, so those that share a row are independent. */
const SOURCE = [
  ['base'],
  ['problem'],
  ['solver'],
  ['project'],
  ['criteria'],
  ['planning'],
  ['formats'],
  ['analysis', 'gis', 'generate', 'batch'],
  ['report'],
  ['library'],
  ['cli', 'index'],
];
const FORMATS = [['text'], ['tables', 'writing'], ['marxan', 'export']];
const MARXAN = [['scenario'], ['input-dat'], ['inputs'], ['output-tables', 'stored-results'], ['outputs']];

/** Rules that keep the folders and files in `parent` to their rows, and refuse one that has no row. */
function layered(parent, rows) {
  const pathOf = (names) => `^${parent}/(${names.join('|')})(/|\\.ts$)`;
  const inside = `^${parent}/`;
  const rules = rows.flatMap((row, at) =>
    row.map((name) => ({
      name: `${name}-imports-only-lower-layers`,
      from: { path: pathOf([name]) },
      to: { path: inside, pathNot: pathOf([name, ...rows.slice(0, at).flat()]) },
    })),
  );
  return [...rules, { name: 'has-no-layer', from: { path: inside, pathNot: pathOf(rows.flat()) }, to: {} }];
}

export default {
  forbidden: [
    { name: 'no-cycles', from: {}, to: { circular: true } },
    // An import that cannot be followed would escape the other rules.
    { name: 'resolvable', from: {}, to: { couldNotResolve: true, path: '^\\.' } },
    ...layered('src', SOURCE),
    ...layered('src/formats', FORMATS),
    ...layered('src/formats/marxan', MARXAN),
  ].map((rule) => ({ ...rule, severity: 'error' })),
  // Type imports count too.
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
