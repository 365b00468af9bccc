import type { Crs } from '../crs.js';
import { open, scratchFile, translate, withDataset } from '../gdal/calls.js';
import type { Grid } from '../geometry/grid.js';
import type { Column } from './layer.js';

const CREATION = ['COMPRESS=DEFLATE', 'INTERLEAVE=BAND', 'PHOTOMETRIC=MINISBLACK', 'BIGTIFF=IF_SAFER', 'BLOCKYSIZE=32'];

/** A GeoTIFF with a named band of 32-bit numbers for each column, in which NaN is no data. */
export function geoTiffFile(grid: Grid, columns: readonly Column[], crs: Crs | undefined): Uint8Array {
  const write = (...options: string[]): Map<string, Buffer> =>
    withDataset(open(virtualRaster(grid, columns, crs), 'raster'), (raster) =>
      translate('raster', raster, 'map.tif', [
        '-of',
        'GTiff',
        ...[...CREATION, ...options].flatMap((option) => ['-co', option]),
      ]),
    );
  const files = write();
  // A system that GeoTIFF's keys cannot hold would go to a file beside it. ESRI's form stays inside.
  const whole = files.get('map.tif.aux.xml')?.includes('<SRS') ? write('GEOTIFF_KEYS_FLAVOR=ESRI_PE') : files;
  return whole.get('map.tif') ?? new Uint8Array();
}

/** The columns as a VRT over files in memory. A band has an item such as `zone_3` for each of its labels. */
function virtualRaster(
  { width, height, origin, across, down }: Grid,
  columns: readonly Column[],
  crs: Crs | undefined,
): string {
  const bands = columns.map(({ name, values, labels = [] }, band) => {
    const cells = values instanceof Float32Array ? values : Float32Array.from(values);
    const file = scratchFile(`band-${band}`, new Uint8Array(cells.buffer, cells.byteOffset, cells.byteLength));
    const items = [...labels].map(([value, label]) => `<MDI key="${name}_${value}">${escaped(label)}</MDI>`);
    return `<VRTRasterBand dataType="Float32" subClass="VRTRawRasterBand">
      <Description>${name}</Description><Metadata>${items.join('')}</Metadata><NoDataValue>nan</NoDataValue>
      <SourceFilename>${file}</SourceFilename></VRTRasterBand>`;
  });
  return `<VRTDataset rasterXSize="${width}" rasterYSize="${height}">
    ${crs ? `<SRS>${escaped(crs.wkt)}</SRS>` : ''}
    <GeoTransform>${[origin[0], across[0], down[0], origin[1], across[1], down[1]].join()}</GeoTransform>
    ${bands.join('')}</VRTDataset>`;
}

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
