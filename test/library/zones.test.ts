import { describe, expect, it } from 'vitest';
import { evaluate, readProject, solve, writeOutputs } from '../../src/index.js';
import { CONFLICTING, stripFolder } from '../support/strip-of-zones.js';

describe('the library, with zones,', () => {
  it('evaluates the positions of zones, and refuses their ids', () => {
    const project = readProject(stripFolder());
    const { objective, zones } = evaluate(project, [2, 1, 0, 0]);
    expect([objective, zones?.unitCounts]).toEqual([104.5, Float64Array.of(2, 1, 1)]);
    for (const entry of [30, 3, -1, 0.5])
      expect(() => evaluate(project, [entry, 1, 0, 0])).toThrow(/for unit 1, but a position in zones.ids, from 0 to 2/);
  });

  it.each([
    [{ costs: new Float64Array(4) }, /length of the project's zones.costs is 4, but 12/],
    [{ targets: Float64Array.of(0, NaN, 0) }, /zones.targets\[1\] is NaN/],
    [{ permitted: new Uint8Array(12).fill(1, 3) }, /leaves unit 1 no zone/],
    [{ boundaryCosts: new Float64Array(9).fill(1, 1, 2) }, /boundaryCosts\[1\] is 1, but the same as in the other/],
  ])('refuses zones that were changed into something that cannot be solved (%#)', async (change, message) => {
    const project = readProject(stripFolder());
    await expect(solve({ ...project, zones: { ...project.zones, ...change } })).rejects.toThrow(message);
  });

  it('writes no result whose zones or proof have changed', async () => {
    const cwd = stripFolder(CONFLICTING);
    const project = readProject(cwd, { cwd });
    const result = await solve(project, { gap: 0, threads: 1 });
    expect(result).toMatchObject({ objective: 111, constant: 100, conflict: { shareMissed: 1 / 3 } });
    for (const change of [{ conflict: undefined }, { constant: 0 }, { netGap: 0.5 }])
      expect(() => writeOutputs(project, { ...result, ...change })).toThrow(/proof has been changed/);
    const zones = { ...project.zones, targets: new Float64Array(3) };
    expect(() => writeOutputs({ ...project, zones }, result)).toThrow(/project has changed/);
    expect(writeOutputs(project, result).paths.length).toBeGreaterThan(1);
  });
});
