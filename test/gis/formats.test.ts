// Files that Debian's GDAL writes, read by ours.
import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { beforeEach, describe, expect, it } from 'vitest';
import { withRaster } from '../../src/gis/formats/raster.js';
import { isLayer, isRaster, readVector } from '../../src/gis/formats/vector.js';
import { areaOf } from '../../src/gis/geometry/shape.js';
import { emptyFolder } from '../support/command.js';
import { gdal, hasGdal } from '../support/layers.js';

const words = (text) => text.split(' ').filter(Boolean);
const contentsOf = (folder) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);

let plain;

function rasterFolder() {
  const cwd = emptyFolder();
  if (plain) {
    writeFileSync(join(cwd, 'plain.tif'), plain);
    return cwd;
  }
  writeFileSync(
    join(cwd, 'grid.asc'),
    'ncols 3\nnrows 2\nxllcorner 5e5\nyllcorner 53e5\ncellsize 100\n1.0 9 3\n4 5 0\n',
  );
  gdal(cwd, 'gdal_translate', ...words('-a_srs EPSG:32755 -a_nodata 9 grid.asc plain.tif'));
  plain = readFileSync(join(cwd, 'plain.tif'));
  return cwd;
}

const cellsIn = (path) =>
  withRaster(path, async ({ grid, crs, bands, pieces }) => {
    const cells = [];
    for await (const piece of pieces()) cells.push(...piece.bands.map((band) => [...band]));
    return { corner: [...grid.origin, grid.across[0], grid.down[1]], system: crs?.name, bands, cells };
  });

const CELLS = [1, NaN, 3, 4, 5, 0];
const WHOLE_RASTER = { corner: [5e5, 5300200, 100, -100], system: 'WGS 84 / UTM zone 55S', cells: [CELLS] };

describe.skipIf(!hasGdal)('a raster', () => {
  let cwd;
  beforeEach(() => void (cwd = rasterFolder()));

  it.each([
    ['predictor.tif', '-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=2'],
    ['long.tif', '-ot Int64 -co COMPRESS=LZW'],
    ['motorola.tif', '-co COMPRESS=ZSTD -co ENDIANNESS=BIG'],
    ['big.tif', '-co COMPRESS=ZSTD -co BIGTIFF=YES -co PREDICTOR=3 -co TILED=YES'],
    ['nibbles.tif', '-ot Byte -co COMPRESS=ZSTD -co NBITS=4'],
    ['lerc.tif', '-ot Int16 -co COMPRESS=LERC'],
    ['beside.tif', '-co PROFILE=BASELINE'],
    ['masked.tif', '-mask mask -a_nodata none --config GDAL_TIFF_INTERNAL_MASK YES -co COMPRESS=ZSTD'],
    ['mask-file.tif', '-mask mask -a_nodata none'],
    ['point.tif', '-mo AREA_OR_POINT=Point'],
    ['erdas.img', '-of HFA -co COMPRESSED=YES'],
    ['esri.asc', '-of AAIGrid'],
    ['esri.bil', '-of EHdr'],
    ['raster.grd', '-of RRASTER'],
    ['saga.sdat', '-of SAGA'],
    ['tiles.gpkg', '-of GPKG'],
    ['virtual.vrt', '-of VRT'],
  ])('is read from %s, made with %s', async (name, flags) => {
    gdal(cwd, 'gdal_translate', ...words(flags), join(cwd, 'plain.tif'), name);
    expect(isRaster(join(cwd, name))).toBe(true);
    expect(await cellsIn(join(cwd, name))).toMatchObject(WHOLE_RASTER);
  });

  it.each(['LERC', 'LERC_DEFLATE', 'LERC_ZSTD'])('keeps the empty cells of each band in %s', async (codec) => {
    gdal(cwd, 'gdal_translate', ...words('-b 1 -b 1 plain.tif twice.tif'));
    gdal(cwd, 'gdalwarp', ...words(`-dstnodata nan -co COMPRESS=${codec} twice.tif ${codec}.tif`));
    expect((await cellsIn(join(cwd, `${codec}.tif`))).cells).toEqual([CELLS, CELLS]);
  });

  it('is read from JPEG and from a fax', async () => {
    for (const [codec, bits] of [
      ['JPEG', 8],
      ['CCITTFAX4', 1],
    ]) {
      const flags = `-outsize 2 1 -burn 1 -a_ullr 0 1 2 0 -co COMPRESS=${codec} -co JPEG_QUALITY=100 -co NBITS=${bits}`;
      gdal(cwd, 'gdal_create', ...words(flags), `${codec}.tif`);
      expect((await cellsIn(join(cwd, `${codec}.tif`))).cells).toEqual([[1, 1]]);
    }
  });

  it('is read from a zip file, and through a link', async () => {
    writeFileSync(join(cwd, 'one.zip'), zipSync({ 'a b/plain.tif': readFileSync(join(cwd, 'plain.tif')) }));
    symlinkSync(cwd, join(cwd, 'forêt {1}'));
    expect(await cellsIn(join(cwd, 'one.zip'))).toMatchObject(WHOLE_RASTER);
    expect(await cellsIn(join(cwd, 'forêt {1}', 'plain.tif'))).toMatchObject(WHOLE_RASTER);
  });

  it('takes its position, no-data value and classes from the file beside it', async () => {
    gdal(cwd, 'gdal_translate', 'plain.tif', 'moved.tif');
    const names = '<CategoryNames><Category/><Category>Bog</Category></CategoryNames>';
    writeFileSync(
      join(cwd, 'moved.tif.aux.xml'),
      `<PAMDataset><GeoTransform>10,2,0,30,0,-2</GeoTransform>
       <PAMRasterBand band="1"><NoDataValue>4</NoDataValue>${names}</PAMRasterBand></PAMDataset>`,
    );
    const { corner, cells, bands } = await cellsIn(join(cwd, 'moved.tif'));
    expect([corner, cells, bands[0].classes]).toEqual([[10, 30, 2, -2], [[1, 9, 3, NaN, 5, 0]], new Map([[1, 'Bog']])]);
  });

  it("takes the names of its classes from ArcGIS's table of values", async () => {
    gdal(cwd, 'gdal_translate', ...words('-ot Byte plain.tif cover.tif'));
    writeFileSync(join(cwd, 'vat.csv'), 'Value,Count,Cover\n1,1,Bog\n3,1,Fen\n');
    gdal(cwd, 'ogr2ogr', ...words('-oo AUTODETECT_TYPE=YES vat.dbf vat.csv'));
    renameSync(join(cwd, 'vat.dbf'), join(cwd, 'cover.tif.vat.dbf'));
    expect([...(await cellsIn(join(cwd, 'cover.tif'))).bands[0].classes]).toEqual([
      [1, 'Bog'],
      [3, 'Fen'],
    ]);
  });

  it('takes a rounded no-data value for the lowest number', async () => {
    gdal(cwd, 'gdalwarp', ...words('-dstnodata -3.4028234663852886e+38 plain.tif low.tif'));
    gdal(cwd, 'gdal_translate', ...words('-a_nodata -3.40282306074e+38 low.tif rounded.tif'));
    expect((await cellsIn(join(cwd, 'rounded.tif'))).cells).toEqual([CELLS]);
  });

  it.each([
    ['lzma.tif', '-co COMPRESS=LZMA', /lzma.tif: the file cannot be read \(.*codec/],
    ['complex.tif', '-ot CFloat32', /complex numbers/],
    ['netcdf.nc', '-of netCDF', /netcdf.nc: the file cannot be read \(.*no format that is read here/],
  ])('is refused in %s by its cause', async (name, flags, message) => {
    gdal(cwd, 'gdal_translate', ...words(flags), 'plain.tif', name);
    await expect(cellsIn(join(cwd, name))).rejects.toThrow(message);
  });

  it('is refused if it was cut short', async () => {
    gdal(cwd, 'gdal_create', ...words('-outsize 300 300 -burn 1 -a_ullr 0 1 1 0 short.tif'));
    truncateSync(join(cwd, 'short.tif'), 40_000);
    await expect(cellsIn(join(cwd, 'short.tif'))).rejects.toThrow(/short.tif: the file cannot be read/);
  });
});

const square = (west, side) => `(${west} 0,${west + side} 0,${west + side} ${side},${west} ${side},${west} 0)`;

function vectorFolder(rows = [`"POLYGON(${square(0, 1)})",7,0.25,Forêt`, `"POLYGON(${square(2, 2)})",8,,"a\\b,c"`]) {
  const cwd = emptyFolder();
  writeFileSync(join(cwd, 'table.csv'), ['WKT,code,price,Name', ...rows, ''].join('\n'));
  const convert = (name, flags = '') => {
    const reading = '-oo AUTODETECT_TYPE=YES -oo KEEP_GEOM_COLUMNS=NO -a_srs EPSG:4326';
    gdal(cwd, 'ogr2ogr', ...words(`${reading} ${flags}`), name, 'table.csv');
    return join(cwd, name);
  };
  return { cwd, convert };
}

const areasIn = async (path) => (await readVector(path)).shapes.map(areaOf);

describe.skipIf(!hasGdal)('a vector layer', () => {
  it.each([
    ['a.shp', '-dim XYZM'],
    ['a.gpkg', '-nlt MULTISURFACE -dim XYZ'],
    ['a.gdb', '-f OpenFileGDB -nlt MULTIPOLYGON'],
    ['a.fgb', '-lco SPATIAL_INDEX=NO'],
    ['a.sqlite', '-lco LAUNDER=NO'],
    ['a.gml', ''],
    ['a.geojson', ''],
    ['a.geojsonl', ''],
    ['a.mif', '-lco ENCODING=CP1252'],
    ['a.shp.zip', ''],
  ])('is read from %s %s', async (name, flags) => {
    const path = vectorFolder().convert(name, flags);
    const { shapes, records, crs } = await readVector(path);
    expect([isLayer(path), isRaster(path), crs.inDegrees]).toEqual([true, false, true]);
    expect(shapes.map(areaOf)).toEqual([expect.closeTo(1, 6), expect.closeTo(4, 6)]);
    expect(records).toMatchObject([
      { code: 7, price: 0.25, Name: 'Forêt' },
      { code: 8, Name: 'a\\b,c' },
    ]);
  });

  it('is read from KML, zipped or not', async () => {
    const { cwd, convert } = vectorFolder();
    writeFileSync(join(cwd, 'a.kmz'), zipSync({ 'doc.kml': readFileSync(convert('a.kml', '-f KML')) }));
    for (const name of ['a.kml', 'a.kmz']) expect(await areasIn(join(cwd, name))).toEqual([1, 4]);
  });

  it('keeps curves, collections, empty records and odd text apart', async () => {
    const rows = [
      '"CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))",1,1,"two\nlines"',
      `"GEOMETRYCOLLECTION(POLYGON(${square(0, 2)}),LINESTRING(0 0,3 4),MULTIPOINT(1 2,3 4))",2,1,"a\tb"`,
      ',3,1,\\N',
      '"POINT EMPTY",4,1,\\.',
    ];
    const { shapes, lines, points, records } = await readVector(vectorFolder(rows).convert('a.gpkg'));
    expect(shapes.map(areaOf)).toEqual([expect.closeTo(Math.PI, 3), 4, 0, 0]);
    expect([[...lines[1][0]], [...points[1]], [...points[3]]]).toEqual([[0, 0, 3, 4], [1, 2, 3, 4], []]);
    expect(records.map(({ Name }) => Name)).toEqual(['two\nlines', 'a\tb', '\\N', '\\.']);
  });

  it("has a GeoPackage's key as a field, and is chosen by name", async () => {
    const { convert } = vectorFolder();
    convert('a.gpkg', '-lco FID=code -nln first');
    const path = convert('a.gpkg', '-update -nln second -where code=8');
    await expect(readVector(path)).rejects.toThrow(/holds the layers first, second\. Name one/);
    expect((await readVector(`${path}:First`)).records.map(({ code }) => code)).toEqual([7, 8]);
    expect(await areasIn(`${path}:second`)).toEqual([4]);
  });

  it('has the edits in the log of a GeoPackage that is still open, and no file is changed', async () => {
    const { cwd, convert } = vectorFolder();
    const path = convert('a.gpkg', '-lco SPATIAL_INDEX=NO');
    const edit =
      "db = sqlite3.connect('a.gpkg'); db.execute('PRAGMA journal_mode=WAL'); db.execute('UPDATE \"table\" SET price = 50')";
    execFileSync('python3', ['-c', `import os, sqlite3; ${edit}; db.commit(); os._exit(0)`], { cwd });
    const before = contentsOf(cwd);
    expect((await readVector(path)).records.map(({ price }) => price)).toEqual([50, 50]);
    expect(contentsOf(cwd)).toEqual(before);
  });

  it('is read from a GeoPackage of over 2 GB', async () => {
    const path = vectorFolder().convert('a.gpkg');
    truncateSync(path, 2200e6);
    expect(await areasIn(path)).toEqual([1, 4]);
  });

  it.each([
    ['CP936', '森林'],
    ['CP932', '湿地'],
    ['CP950', '草原'],
    ['CP1251', 'Лес'],
    ['CP1252', 'Cœur'],
    ['ISO-8859-2', 'Łąka'],
    ['LDID/77', '森林'],
    ['UTF-8', '森林'],
  ])('has its text in %s', async (page, name) => {
    const path = vectorFolder([`"POLYGON(${square(0, 1)})",1,1,${name}`]).convert('a.shp', `-lco ENCODING=${page}`);
    expect((await readVector(path)).records[0].Name).toBe(name);
  });

  it('is read from a shapefile without its index, which is not written', async () => {
    const { cwd, convert } = vectorFolder();
    const path = convert('a.shp');
    rmSync(join(cwd, 'a.shx'));
    expect(await areasIn(path)).toEqual([1, 4]);
    expect(readdirSync(cwd)).not.toContain('a.shx');
  });

  it('follows the index of a shapefile that was edited in place', async () => {
    const { cwd, convert } = vectorFolder();
    const path = convert('a.shp');
    const grown = "UPDATE a SET geometry = ST_GeomFromText('POLYGON((0 0,1 0,2 0,2 1,0 1,0 0))') WHERE code = 7";
    gdal(cwd, 'ogrinfo', '-oo', 'AUTO_REPACK=NO', '-dialect', 'sqlite', '-sql', grown, 'a.shp');
    expect(await areasIn(path)).toEqual([2, 4]);
  });

  it('is refused if it was cut short, or is of the wrong kind', async () => {
    const { cwd, convert } = vectorFolder();
    truncateSync(convert('a.shp'), 260);
    await expect(readVector(join(cwd, 'a.shp'))).rejects.toThrow(/a.shp: the file cannot be read/);
    await expect(cellsIn(convert('a.gpkg'))).rejects.toThrow(/a vector layer, but a raster is needed/);
    mkdirSync(join(cwd, 'price'));
    expect(isLayer(join(cwd, 'price'))).toBe(false);
  });
});
