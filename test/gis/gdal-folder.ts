// Tests that call the GIS code directly use the built copy of GDAL.
import { fileURLToPath } from 'node:url';
import { useGdalIn } from '../../src/gis/gdal/start.js';

useGdalIn(fileURLToPath(new URL('../../dist/gdal', import.meta.url)));
