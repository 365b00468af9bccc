import { parseNumber } from '../base/numbers.js';
import type { ZoneLimit, Zones } from '../project/zones/zones.js';
import type { Input, Keys } from './input.js';
import { CRITERIA } from './list.js';

/** The keys that ask for something, and that their criterion does not follow in a project with zones. */
export function keysRefusedWithZones(keys: Keys): string[] {
  return CRITERIA.flatMap(({ options = [], marxanKeys = {}, withZones }) => {
    const idleValues = [
      ...options.map(({ key, placeholder, idle }) => ({ key, idle: placeholder ? idle : '0' })),
      ...Object.keys(marxanKeys).map((key) => ({ key, idle: '0' })),
    ];
    return idleValues.flatMap(({ key, idle }) => {
      const [value] = keys.entry(key)?.value.toLowerCase().split(/\s/) ?? [];
      if (value === undefined || withZones?.keys.includes(key)) return [];
      return value === idle || parseNumber(value.replace(',', '.')) === parseNumber(idle ?? '') ? [] : key;
    });
  });
}

/** @throws InputError */
export function readZoneLimits(zones: Zones, input: Input): ZoneLimit[] {
  return CRITERIA.flatMap(({ withZones }) => withZones?.limits?.(zones, input) ?? []);
}
