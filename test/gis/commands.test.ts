import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { ROOT, textOf } from '../support/outputs.js';
import { command } from '../support/command.js';
import { amountsByUnit, gdal, hasGdal, layerFolder, prepared, SOUTH, WEST } from '../support/layers.js';
import { succeed } from '../support/small-folder.js';

const FIELDS = ['--id', 'code', '--cost', 'price'];
const POLYGONS = ['--units', 'units.geojson', ...FIELDS];
const near = (rows, digits) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));

it('makes a project from fields and polygons', () => {
  const project = prepared(
    layerFolder(),
    ...POLYGONS,
    '--features',
    'sp_*',
    'wood.geojson',
    '--locked-in',
    'park',
    '--locked-out',
    'wood.geojson',
    '--target',
    '30%',
    '--blm',
    '0.5',
    '--edge-factor',
    '0.5',
  );
  const { units, features, links } = project;
  expect([[...units.ids], [...units.costs], [...units.statuses], [...units.locations.x]]).toEqual([
    [10, 20, 30],
    [4, 2.5, 1],
    [2, 3, 0],
    [WEST + 75, WEST + 275, WEST + 275],
  ]);
  expect([features.names, features.proportions[0], project.boundaryWeight]).toEqual([
    ['sp_owl', 'sp_frog', 'wood'],
    0.3,
    0.5,
  ]);
  expect(amountsByUnit(project)).toEqual(
    near(
      [
        [1.5, 0, 17_500],
        [0, 7, 37_500],
        [2, 1, 0],
      ],
      1,
    ),
  );
  expect([[...links.lengths], [...links.outerEdges]]).toEqual([
    [200, 200, 250],
    [350, 225, 225],
  ]);
});

it('splits a layer by a field, takes names from a list, and weights links', () => {
  const project = prepared(
    layerFolder(),
    ...POLYGONS,
    '--features',
    'wood.geojson',
    '--split-by',
    'kind',
    '--names',
    '=a,b c',
    '--conductance',
    'flow',
  );
  expect([project.features.names, amountsByUnit(project)]).toEqual([
    ["'=a", 'b_c'],
    near(
      [
        [7500, 10_000],
        [37_500, 0],
        [0, 0],
      ],
      1,
    ),
  ]);
  expect([[...project.links.lengths], [...project.links.outerEdges]]).toEqual([[400], [0, 0, 0]]);
});

it.each([
  [['--features', 'sp_bat'], 'there is no field "sp_bat"'],
  [['--features', 'none.tif'], 'none.tif: the file does not exist'],
  [['--features', 'broken.gpkg'], 'broken.gpkg: the file cannot be read'],
  [['--features', 'broken.tif'], 'broken.tif: the file cannot be read'],
  [['--features', 'flow'], 'cannot be negative'],
  [['--features', 'sp_owl', '--id', 'park'], 'is that of record 1 too'],
  [['--features', 'sp_owl', '--names', 'a,b'], '2 names, but there are 1 feature'],
])('explains %j, and writes nothing', (args, message) => {
  const cwd = layerFolder();
  for (const name of ['broken.gpkg', 'broken.tif']) writeFileSync(join(cwd, name), 'not a layer at all');
  const { status, stderr } = command(cwd, 'prepare', ...POLYGONS, '--out', 'project', ...args);
  expect([status, stderr, readdirSync(cwd).includes('project')]).toEqual([1, expect.stringContaining(message), false]);
});

it('replaces a project only with --force, and never a layer that it reads', () => {
  const cwd = layerFolder();
  prepared(cwd, ...POLYGONS, '--features', 'sp_owl');
  expect(command(cwd, 'prepare', ...POLYGONS, '--features', 'sp_frog', '--out', 'project').stderr).toContain(
    'add --force',
  );
  expect(
    command(cwd, 'prepare', '--units', 'project/geometry.gpkg', '--features', 'id', '--out', 'project', '--force')
      .stderr,
  ).toContain('would be replaced');
  expect(textOf(cwd, 'project/input/spec.dat')).toContain('sp_owl');
});

it('keeps the GIS libraries out of the single file, which says where they are', () => {
  const cwd = layerFolder();
  cpSync(join(ROOT, 'dist', 'marxan-exact.cjs'), join(cwd, 'alone'));
  expect(textOf(cwd, 'alone')).not.toMatch(/node_modules\/(geotiff|proj4|sql\.js)/);
  const { stderr } = spawnSync(
    process.execPath,
    ['alone', 'prepare', ...POLYGONS, '--features', 'sp_owl', '--out', 'p'],
    { cwd, encoding: 'utf8' },
  );
  expect(stderr).toContain('marxan-exact-spatial.cjs');
});

describe.skipIf(!hasGdal)('with GDAL', () => {
  /** 4 × 4 cells of 100 m, numbered by rows, with one that has no data. */
  function withRaster(...options) {
    const cwd = layerFolder();
    const header = `ncols 4\nnrows 4\nxllcorner ${WEST}\nyllcorner ${SOUTH}\ncellsize 100\nNODATA_value -9\n`;
    writeFileSync(join(cwd, 'cells.asc'), `${header}1 2 3 4\n5 6 7 -9\n9 10 11 12\n13 14 15 16\n`);
    gdal(cwd, 'gdal_translate', '-a_srs', 'EPSG:32633', ...options, 'cells.asc', 'cells.tif');
    return cwd;
  }
  const SUMS = [[44], [66], [18]];

  it.each([
    ['-co', 'TILED=YES', '-co', 'COMPRESS=LZW', '-ot', 'Int16', '-co', 'PREDICTOR=2'],
    ['-co', 'COMPRESS=DEFLATE', '-co', 'PREDICTOR=3', '-ot', 'Float32'],
    ['-co', 'BIGTIFF=YES', '-ot', 'Float64', '-mo', 'AREA_OR_POINT=Point'],
    ['-of', 'COG', '-co', 'COMPRESS=ZSTD'],
  ])('sums a raster written with %s %s by the share of each cell', (...options) => {
    expect(amountsByUnit(prepared(withRaster(...options), ...POLYGONS, '--features', 'cells.tif'))).toEqual(SUMS);
  });

  it.each([
    ['NBITS=2', 'INTERLEAVE=PIXEL'],
    ['NBITS=5', 'INTERLEAVE=BAND'],
    ['NBITS=12', 'INTERLEAVE=PIXEL'],
    ['NBITS=1', 'TILED=YES'],
    ['COMPRESS=LZW', 'INTERLEAVE=BAND'],
  ])('keeps bands apart with %s and %s', (...options) => {
    const cwd = layerFolder();
    const bands = [0, 1, 2].map((band) => Array.from({ length: 15 }, (_, cell) => Number(cell % (band + 2) === 0)));
    bands.forEach((cells, band) =>
      writeFileSync(
        join(cwd, `${band}.asc`),
        `ncols 5\nnrows 3\nxllcorner ${WEST}\nyllcorner ${SOUTH}\ncellsize 100\n${cells.join(' ')}\n`,
      ),
    );
    gdal(cwd, 'gdalbuildvrt', '-separate', '-a_srs', 'EPSG:32633', 'all.vrt', '0.asc', '1.asc', '2.asc');
    gdal(cwd, 'gdal_translate', '-b', '1', 'all.vrt', 'cells.tif');
    gdal(
      cwd,
      'gdal_translate',
      '-ot',
      options[0] === 'NBITS=12' ? 'UInt16' : 'Byte',
      ...options.flatMap((option) => ['-co', option]),
      'all.vrt',
      'bands.tif',
    );
    expect(amountsByUnit(prepared(cwd, '--units', 'cells.tif', '--features', 'bands.tif'))).toEqual(
      bands[0].map((_, cell) => bands.map((cells) => cells[cell])),
    );
  });

  it('takes cells as units, and polygons in another system as features', () => {
    const cwd = withRaster();
    gdal(cwd, 'ogr2ogr', '-t_srs', 'EPSG:4326', 'wood.shp', 'wood.geojson');
    const project = prepared(cwd, '--units', 'cells.tif', '--features', 'wood.shp', '--conductance', 'cells.tif');
    expect([...project.units.ids]).toEqual([1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 16]);
    expect(amountsByUnit(project).slice(7)).toEqual(
      near([[0], [5000], [5000], [5000], [0], [10_000], [10_000], [10_000]], -1),
    );
    expect(project.links.lengths[0]).toBe(150);
  });

  it.each([
    ['other.shp', 'EPSG:3035'],
    ['other.zip', 'ESRI:54009'],
    ['other.gpkg', 'EPSG:4326'],
    ['other.json', 'EPSG:3857'],
  ])('reads units from %s in %s', (name, system) => {
    const cwd = withRaster();
    gdal(cwd, 'ogr2ogr', '-dim', 'XYZ', '-t_srs', system, name.replace('zip', 'shp'), 'units.geojson');
    const parts = readdirSync(cwd).filter((file) => /^other\.(shp|dbf|prj)/.test(file));
    writeFileSync(
      join(cwd, 'other.zip'),
      zipSync(Object.fromEntries(parts.map((file) => [`maps/${file}`, readFileSync(join(cwd, file))]))),
    );
    const project = prepared(cwd, '--units', name, ...FIELDS, '--features', 'cells.tif', '--locked-in', 'park');
    expect([amountsByUnit(project), [...project.units.statuses], project.links.lengths.length]).toEqual([
      near(SUMS, 1),
      [2, 0, 0],
      3,
    ]);
    if (system === 'EPSG:4326')
      expect([...project.links.lengths]).toEqual([200, 200, 250].map((length) => expect.closeTo(length / 0.9996, 1)));
  });

  const CUSTOM = '+proj=laea +lat_0=45 +lon_0=10 +x_0=0 +y_0=0 +ellps=GRS80 +units=m +no_defs';

  it.each([
    ['cells.tif', 'EPSG:32633'],
    ['cells.tif', CUSTOM],
    ['units.shp', 'EPSG:32633'],
    ['units.shp', CUSTOM],
  ])('writes maps of %s in %s that GDAL reads', (name, system) => {
    const cwd = withRaster();
    gdal(cwd, 'gdal_translate', '-a_srs', system, 'cells.asc', 'cells.tif');
    gdal(cwd, 'ogr2ogr', '-a_srs', system, 'units.shp', 'units.geojson');
    const { units } = prepared(
      cwd,
      '--units',
      name,
      ...(name === 'cells.tif' ? [] : FIELDS),
      '--features',
      'cells.tif',
      '--target',
      '0.3',
    );
    succeed(cwd, 'project');
    const best = textOf(cwd, 'project/output/output_best.csv').trim().split('\n').slice(1);
    const systemOf = (file) => gdal(cwd, 'gdalsrsinfo', '-o', 'proj4', file).trim().replace(' +wktext', '');
    const given = systemOf(name);
    for (const file of ['map.tif', 'map.gpkg', 'map.geojson']) {
      succeed(cwd, 'map', 'project', '--out', file);
      expect(systemOf(file), file).toBe(given);
      const valuesAtUnits = () =>
        execFileSync('gdallocationinfo', ['-valonly', '-b', '1', '-geoloc', file], {
          cwd,
          input: Array.from(units.ids, (_, unit) => `${units.locations.x[unit]} ${units.locations.y[unit]}\n`).join(''),
          encoding: 'utf8',
        })
          .trim()
          .split(/\r?\n/);
      const rows =
        file === 'map.tif'
          ? valuesAtUnits().map((value, unit) => `${units.ids[unit]},${value}`)
          : gdal(cwd, 'ogr2ogr', '-f', 'CSV', '-select', 'id,best', '/vsistdout/', file)
              .replaceAll('"', '')
              .trim()
              .split(/\r?\n/)
              .slice(1);
      expect(rows, file).toEqual(best);
    }
  });
});
