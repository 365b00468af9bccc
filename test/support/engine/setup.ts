// Runs before each file of tests.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { useGdalIn } from '../../../src/gis/gdal/start.js';
import { keepCompiled } from './keep-compiled.js';

// Tests that call the GIS code directly use the built copy of GDAL.
useGdalIn(fileURLToPath(new URL('../../../dist/gdal', import.meta.url)));
keepCompiled(createRequire(import.meta.url).resolve('highs/runtime'));
