import { defineConfig } from 'vitest/config';
import { viteEmbed } from './bin/embed.js';

export default defineConfig({
  plugins: [viteEmbed],
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/gis/gdal-folder.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
