import { figure } from '../../base/figures.js';
import type { MappedUnits } from '../data.js';
import { element } from './elements.js';

const METRES_PER_DEGREE = 111_195;
/** The bar is at most this share of the map's width. */
const LONGEST = 0.3;

/** For a map of this width and middle, in its own coordinates. There is none unless their unit is known. */
export function scaleBar({ inDegrees, metresPerUnit }: MappedUnits, width: number, middle: number): HTMLElement[] {
  const perUnit = inDegrees ? METRES_PER_DEGREE * Math.cos((middle * Math.PI) / 180) : metresPerUnit;
  if (!perUnit) return [];
  const across = perUnit * width;
  const power = 10 ** Math.floor(Math.log10(LONGEST * across));
  const metres = power * ([5, 2].find((factor) => factor * power <= LONGEST * across) ?? 1);
  const length = metres >= 1000 ? `${figure(metres / 1000)} km` : `${figure(metres)} m`;
  // A degree of longitude is shorter towards the poles, so the bar is exact at one latitude.
  const latitude = Math.round(middle);
  const place = latitude === 0 ? ' at the equator' : ` at ${Math.abs(latitude)}°${latitude < 0 ? 'S' : 'N'}`;
  const bar = element('span', 'bar');
  bar.style.width = `${(100 * metres) / across}%`;
  return [element('div', 'scale', bar, inDegrees ? length + place : length)];
}
