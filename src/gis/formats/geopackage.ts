import wasm from 'embedded:sqlite-wasm';
import type { Geometry } from 'geojson';
import { gunzipSync } from 'node:zlib';
import initSqlJs, { type Database, type SqlValue } from 'sql.js';
import { crsFromEpsg, crsFromWkt, wktOf, type Crs } from '../crs.js';
import { boxAround, boxOf, geometryOf, type Shape } from '../geometry/shape.js';
import { fieldsOf, type Column, type RawLayer } from './layer.js';
import { readWkb, wkbOf } from './wkb.js';

/** The bytes of a geometry's envelope, by the code in its header. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
/** An id for a coordinate system that has no EPSG code. */
const OWN_SYSTEM = 100000;
const WGS_84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** The tables that every GeoPackage of features has. */
const SCHEMA = `
  PRAGMA application_id = 0x47504B47;
  PRAGMA user_version = 10200;
  CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
    description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
  CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name),
    column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
  INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
    ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL), ('WGS 84', 4326, 'EPSG', 4326, '${WGS_84}', NULL);`;

async function withDatabase<Result>(
  bytes: Uint8Array | undefined,
  use: (database: Database) => Result,
): Promise<Result> {
  const sqlite = await initSqlJs({ wasmBinary: new Uint8Array(gunzipSync(Buffer.from(wasm(), 'base64'))).buffer });
  const database = new sqlite.Database(bytes);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

function rowsOf(database: Database, query: string): Record<string, SqlValue>[] {
  const [{ columns, values } = { columns: [], values: [] }] = database.exec(query);
  return values.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
}

export function readGeoPackage(bytes: Uint8Array, choose: (names: readonly string[]) => string): Promise<RawLayer> {
  return withDatabase(bytes, (database) => {
    const layers = rowsOf(
      database,
      'SELECT * FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)',
    );
    const name = choose(layers.map((layer) => String(layer.table_name)));
    const layer = layers.filter((candidate) => candidate.table_name === name)[0];
    const rows = rowsOf(database, `SELECT * FROM "${name.replaceAll('"', '""')}"`);
    const column = String(layer.column_name);
    const epsg = /^epsg$/i.test(String(layer.organization)) ? Number(layer.organization_coordsys_id) : undefined;
    const wkt = [layer.definition, layer.definition_12_063]
      .map(String)
      .find((text) => /^(?!LOCAL_CS|ENGCRS)\w+\[/.test(text));
    return {
      geometries: rows.map((row) => geometryIn(row[column])),
      records: rows.map((row) => Object.fromEntries(Object.entries(row).filter(([field]) => field !== column))),
      crs: wkt ? crsFromWkt(wkt, epsg) : epsg ? crsFromEpsg(epsg) : undefined,
    };
  });
}

function geometryIn(blob: SqlValue): Geometry | undefined {
  if (!(blob instanceof Uint8Array)) return undefined;
  return readWkb(blob.subarray(8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7]));
}

/** One layer, named `units`. */
export function geoPackageFile(
  shapes: readonly Shape[],
  columns: readonly Column[],
  crs: Crs | undefined,
): Promise<Uint8Array> {
  return withDatabase(undefined, (database) => {
    const system = crs ? (crs.epsg ?? OWN_SYSTEM) : -1;
    const fields = fieldsOf(columns);
    database.run(SCHEMA);
    if (crs) {
      const name = /^\w+\["([^"]*)"/.exec(crs.wkt ?? '')?.[1] ?? 'unknown';
      database.run('INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)', [
        name,
        system,
        crs.epsg ? 'EPSG' : 'NONE',
        system,
        wktOf(crs),
      ]);
    }
    const place = [...boxAround(shapes.map(boxOf)), system];
    database.run(
      "INSERT INTO gpkg_contents (table_name, data_type, identifier, min_x, min_y, max_x, max_y, srs_id) VALUES ('units', 'features', 'units', ?, ?, ?, ?, ?)",
      place,
    );
    database.run("INSERT INTO gpkg_geometry_columns VALUES ('units', 'geom', 'MULTIPOLYGON', ?, 0, 0)", [system]);
    database.run(
      `CREATE TABLE units (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom MULTIPOLYGON, ${fields.map(({ name, type }) => `"${name}" ${type}`).join()}); BEGIN`,
    );
    // "GP", version 0, little-endian and without an envelope, then the coordinate system.
    const header = Buffer.from([0x47, 0x50, 0, 1, 0, 0, 0, 0]);
    header.writeInt32LE(system, 4);
    const insert = database.prepare(`INSERT INTO units VALUES (NULL, ?${', ?'.repeat(fields.length)})`);
    shapes.forEach((shape, at) =>
      insert.run([Buffer.concat([header, wkbOf(geometryOf(shape))]), ...fields.map(({ valueAt }) => valueAt(at))]),
    );
    database.run('COMMIT');
    return database.export();
  });
}
