import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readProject } from '../../src/index.js';
import { SHARED, textOf } from '../support/outputs.js';
import { emptyFolder } from '../support/command.js';
import { gdal, hasGdal, prepared } from '../support/layers.js';
import { succeed } from '../support/small-folder.js';

const layer = (name) => join(SHARED, 'spatial', name);

/** How many values differ from those stored by more than their digits allow. */
const differing = (ours, stored, digits) =>
  stored.filter((value, at) => !(Math.abs(ours[at] - value) <= 5.01 * 10 ** -digits * Math.abs(value))).length;

describe.skipIf(!existsSync(layer('')))('real layers', () => {
  it.each([
    [
      'washington',
      'wa',
      ['--locked-in', layer('washington/wa_locked_in.tif'), '--locked-out', layer('washington/wa_locked_out.tif')],
    ],
    ['salt-spring', 'salt', []],
  ])('%s gives its namesake', (name, prefix, locks) => {
    const ours = prepared(
      emptyFolder(),
      '--units',
      layer(`${name}/${prefix}_pu.tif`),
      '--features',
      layer(`${name}/${prefix}_features.tif`),
      ...locks,
    );
    const stored = readProject(join(SHARED, 'projects', name));
    const structure = ({ units, amounts, links }) => [
      units.ids,
      units.statuses,
      amounts.starts,
      amounts.indices,
      links.from,
      links.to,
      links.lengths,
      links.outerEdges,
    ];
    const same = structure(ours).map(
      (list, at) => Buffer.compare(Buffer.from(list.buffer), Buffer.from(structure(stored)[at].buffer)) === 0,
    );
    expect(same).toEqual(Array(8).fill(true));
    expect([
      differing(ours.units.costs, stored.units.costs, 7),
      differing(ours.amounts.values, stored.amounts.values, 6),
    ]).toEqual([0, 0]);
  });

  it('tasmania-vegetation goes to a mapped report', () => {
    const cwd = emptyFolder();
    const { units, features } = prepared(
      cwd,
      '--units',
      layer('tasmania-vegetation/tas_pu.gpkg'),
      '--features',
      layer('tasmania-vegetation/tas_features.tif'),
      '--locked-in',
      'locked_in',
    );
    expect([units.count, features.count, features.names[2], units.statuses.includes(2)]).toEqual([
      1130,
      33,
      'Callitris_forests_and_woodlands',
      true,
    ]);
    // These bands lie wholly within the units, and GDAL counts this many cells in them.
    expect([0, 6, 7].map((feature) => features.targets[feature] / 0.17)).toEqual(
      [2, 38, 1908].map((cells) => expect.closeTo(cells, 4)),
    );
    expect(succeed(cwd, 'project', '--runs', '2', '--gap', '1%')).toContain('met for 33 of 33');
    succeed(cwd, 'report', 'project');
    expect(textOf(cwd, 'project/output/output_overview.html')).toContain('"rings":[[[');
  });

  it.skipIf(!hasGdal).each([
    ['tasmania/pulayer', 'PU_ID'],
    ['reef-hexagons/hex_planning_units', 'FID'],
  ])("in %s, shared and outer lengths add up to GDAL's perimeters", (name, id) => {
    const cwd = emptyFolder();
    const { units, links } = prepared(cwd, '--units', layer(`${name}.shp`), '--id', id, '--features', id);
    const totals = links.outerEdges.slice();
    links.lengths.forEach((length, link) =>
      [links.from[link], links.to[link]].forEach((unit) => (totals[unit] += length)),
    );
    const query = `SELECT ST_Perimeter(geometry) FROM ${name.split('/')[1]} ORDER BY ${id}`;
    const perimeters = gdal(
      cwd,
      'ogr2ogr',
      '-f',
      'CSV',
      '-dialect',
      'sqlite',
      '-sql',
      query,
      '/vsistdout/',
      layer(`${name}.shp`),
    )
      .trim()
      .split('\n')
      .slice(1)
      .map(parseFloat);
    expect([perimeters.length, differing(totals, perimeters, 9)]).toEqual([units.count, 0]);
    expect(links.outerEdges.filter(Boolean).length).toBeLessThan(units.count / 2);
  });
});
