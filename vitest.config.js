import { defineConfig } from 'vitest/config';
import { viteEmbed } from './bin/embed.js';

/** These replace modules, so each needs a process of its own. The others share loaded modules and the solver's warm workers. */
const ISOLATED = [
  'test/criteria/new-criterion.test.ts',
  'test/formats/files-in-use.test.ts',
  'test/solver/annealer.test.ts',
];

export default defineConfig({
  plugins: [viteEmbed],
  test: {
    setupFiles: ['test/support/engine/setup.ts'],
    // Most tests are about what a message says, wherever its lines would break. test/cli/width.test.ts is about those.
    env: { MARXAN_EXACT_WRAP: '0' },
    testTimeout: 120_000,
    hookTimeout: 120_000,
    restoreMocks: true,
    unstubEnvs: true,
    projects: [
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.ts'], exclude: ISOLATED, isolate: false } },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
    ],
  },
});
