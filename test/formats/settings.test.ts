import { availableParallelism } from 'node:os';
import { afterEach, expect, it, vi } from 'vitest';
import { readScenario } from '../../src/formats/marxan/input-dat/read-scenario.js';
import {
  resolveSettings,
  SETTING_NAMES,
  SETTINGS,
  type SettingSources,
} from '../../src/formats/marxan/input-dat/settings.js';
import { projectFolder } from '../support/projects.js';

function settingsOf(inputDat: string, sources: SettingSources = {}, set: Record<string, string> = {}) {
  return resolveSettings(readScenario(undefined, { cwd: projectFolder({ 'input.dat': inputDat }), set }), sources);
}

afterEach(() => void vi.unstubAllEnvs());

it('has defaults that repeat from run to run', () => {
  vi.stubEnv('OMP_NUM_THREADS', '');
  const defaults = {
    targets: 'hard',
    portfolio: 'diverse',
    runs: 1,
    spread: 0.05,
    spreadIsDefault: true,
    seed: 1,
    threads: availableParallelism(),
    scenario: 'temp',
    patience: 1e6,
  };
  expect(settingsOf('BLM 0')).toEqual(defaults);
  expect(settingsOf('RANDSEED -1')).toEqual(defaults);
});

it('reads every setting from input.dat and from the environment', () => {
  const expected = { gap: 0, timeLimit: 1.5, runs: 20, spread: 0.1, seed: 7, threads: 3 };
  const inputDat = 'MIPGAP 0\nTIMELIMIT 1.5\nNUMREPS 2.0E+0001 runs\nSPREAD 10%\nRANDSEED 7\nTHREADS 3';
  expect(settingsOf(inputDat)).toMatchObject(expected);
  const environment = {
    MARXAN_EXACT_GAP: '0',
    MARXAN_EXACT_TIME_LIMIT: '1.5',
    MARXAN_EXACT_RUNS: '20',
    MARXAN_EXACT_SPREAD: '0.1',
    MARXAN_EXACT_SEED: '7',
    MARXAN_EXACT_THREADS: '3',
  };
  expect(settingsOf('BLM 0', { environment })).toMatchObject(expected);
});

it('tells a spread that was set from the default, even where it is 5%', () => {
  expect(settingsOf('SPREAD 5%').spreadIsDefault).toBe(false);
  expect(settingsOf('BLM 0', { flags: { spread: '5%' } }).spreadIsDefault).toBe(false);
  expect(settingsOf('BLM 0', { environment: { MARXAN_EXACT_SPREAD: '0.05' } }).spreadIsDefault).toBe(false);
  expect(settingsOf('BLM 0', { options: { spread: 0.05 } }).spreadIsDefault).toBe(false);
});

it("keeps the default spread when a result's settings are passed in again, unless the spread is changed", () => {
  const options = settingsOf('BLM 0');
  expect(settingsOf('BLM 0', { options })).toEqual(options);
  expect(settingsOf('BLM 0', { options: { ...options, spread: 0.2 } }).spreadIsDefault).toBe(false);
});

it('prefers the flag, then --set, then the environment, then input.dat', () => {
  const environment = { MARXAN_EXACT_GAP: '0.2' };
  const set = { MIPGAP: '0.3' };
  expect(settingsOf('MIPGAP 0.1', { environment, flags: { gap: '0' } }, set).gap).toBe(0);
  expect(settingsOf('MIPGAP 0.1', { options: { gap: 0 } }, set).gap).toBe(0);
  expect(settingsOf('MIPGAP 0.1', { environment }, set).gap).toBe(0.3);
  expect(settingsOf('MIPGAP 0.1', { environment }).gap).toBe(0.2);
  expect(settingsOf('MIPGAP 0.1', { environment: { MARXAN_EXACT_GAP: '' } }).gap).toBe(0.1);
});

it('caps only the default thread count by OMP_NUM_THREADS', () => {
  vi.stubEnv('OMP_NUM_THREADS', '1,4');
  expect([settingsOf('BLM 0').threads, settingsOf('THREADS 5').threads]).toEqual([1, 5]);
  vi.stubEnv('OMP_NUM_THREADS', '9999');
  expect(settingsOf('BLM 0').threads).toBe(availableParallelism());
});

it('counts patience over the runs that are asked for', () => {
  expect(settingsOf('NUMITNS 500\nNUMREPS 10', { flags: { runs: '3' } }).patience).toBe(1500);
});

it.each<[string, SettingSources, string]>([
  ['BLM 0', { flags: { gap: '5' } }, '--gap is "5", but a share from 0 to 1 is needed. Write it like 0.01 or 1%.'],
  ['BLM 0', { flags: { seed: '' } }, '--seed is "", but a whole number is needed.'],
  ['BLM 0', { environment: { MARXAN_EXACT_THREADS: '0' } }, 'MARXAN_EXACT_THREADS is "0", but a whole number from 1'],
  ['BLM 0', { options: { runs: 1.5 } }, 'The option runs is "1.5", but a whole number'],
  ['BLM 0\nNUMREPS 0', {}, 'input.dat:2: NUMREPS is "0", but a whole number from 1 to 99999 is needed.'],
  ['TIMELIMIT 10 minutes', {}, 'input.dat:1: TIMELIMIT is "10 minutes", but a number of seconds above 0 is needed.'],
])('names the source of a bad value: %j %j', (inputDat, sources, message) => {
  expect(() => settingsOf(inputDat, sources)).toThrow(message);
});

it('uses single words as keys, so that Marxan still runs the same input.dat', () => {
  for (const name of SETTING_NAMES) expect(SETTINGS[name].key).toMatch(/^[A-Z]+$/);
});
