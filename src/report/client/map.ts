import { quadtree, type Quadtree } from 'd3-quadtree';
import { figure, share } from '../../base/figures.js';
import { COLOURS } from '../colours.js';
import { FIRST_DIGIT, type ClassMap, type MappedUnits, type ValueMap } from '../data.js';
import { numeral, withPowerOfTen, withUnit } from '../words/numerals.js';
import { element } from './elements.js';
import { legendOf, rampOf } from './legend.js';
import { scaleBar } from './scale-bar.js';

/** In pixels, along the longer side. */
const SIZE = 1400;
/** A longer label on a colour scale would run into the next, and is written with an exponent. */
const LONGEST_TICK = 8;
const SHADES = 32;
/** The share of its colour that the palest shade has. */
const TINT = 0.25;

/** Draws maps of one set of units on canvases, which stay quick with a great many. */
export class Atlas {
  private readonly index: Quadtree<number>;
  /** The side of a unit's square. */
  private readonly side: number;
  private readonly frame: { left: number; top: number; width: number; height: number; scale: number; stretch: number };
  private readonly tip = Object.assign(document.createElement('div'), { id: 'tip', hidden: true });

  constructor(private readonly units: MappedUnits) {
    const { x, y, rings } = units;
    this.index = quadtree(
      [...x.keys()],
      (unit) => x[unit],
      (unit) => y[unit],
    );
    this.side = this.usualSpacing();
    const corners = rings?.flat(2);
    const [left, right] = extent(corners?.filter((_, at) => at % 2 === 0) ?? x, corners ? 0 : this.side);
    const [bottom, top] = extent(corners?.filter((_, at) => at % 2 === 1) ?? y, corners ? 0 : this.side);
    // Degrees of longitude shrink towards the poles.
    const inDegrees = units.inDegrees ?? (left >= -181 && right <= 361 && bottom >= -91 && top <= 91 && this.side < 1);
    const stretch = inDegrees ? Math.cos(((top + bottom) * Math.PI) / 360) : 1;
    const scale = SIZE / Math.max(stretch * (right - left), top - bottom);
    this.frame = {
      left,
      top,
      scale,
      stretch,
      width: Math.ceil(stretch * scale * (right - left)),
      height: Math.ceil(scale * (top - bottom)),
    };
    document.body.append(this.tip);
  }

  classMap({ digits, classes }: ClassMap): Element[] {
    const classOf = (unit: number): ClassMap['classes'][number] => classes[digits.charCodeAt(unit) - FIRST_DIGIT];
    const used = classes.filter((_, digit) => digits.includes(String.fromCharCode(FIRST_DIGIT + digit)));
    const groups = new Map(used.flatMap(({ group, colour }) => (group ? [[group, { label: group, colour }]] : [])));
    return [
      this.map(
        (unit) => classOf(unit).colour,
        (unit) => classOf(unit).label,
      ),
      legendOf([...used.filter(({ group }) => !group), ...groups.values()]),
    ];
  }

  valueMap({ label, values, missing, format, infinite, colour }: ValueMap): Element[] {
    const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
    // A few outstanding units would leave all the others one shade.
    const [least, most] =
      format === 'share' ? [0, 1] : [Math.min(0, sorted[0] ?? 0), sorted[Math.ceil(0.98 * (sorted.length - 1))] ?? 0];
    const span = most > least ? most - least : 1;
    // Scores are mostly small, so their shades follow the square root.
    const power = format === 'share' ? 1 : 2;
    const shades = Array.from({ length: SHADES + 1 }, (_, shade) =>
      mixed(colour, TINT + ((1 - TINT) * shade) / SHADES),
    );
    const shadeOf = (value: number): string =>
      shades[Math.round(SHADES * Math.min(1, (value - least) / span) ** (1 / power))];
    const show = (value: number): string => (format === 'share' ? share(value) : numeral(Number(value.toPrecision(3))));
    const tickOf = (part: number): string => {
      const value = least + span * part ** power;
      if (value === infinite) return '∞';
      const text = show(value).length > LONGEST_TICK ? withPowerOfTen(value.toExponential(1)) : show(value);
      return part === 1 && sorted[sorted.length - 1] > value ? `≥${text}` : text;
    };
    const map = this.map(
      (unit) => (values[unit] === null ? COLOURS.blank : shadeOf(values[unit])),
      (unit) => {
        const value = values[unit];
        return value === null ? missing : `${label}: ${value === infinite ? 'cannot be replaced' : show(value)}`;
      },
    );
    const blank = values.includes(null) ? [{ label: missing, colour: COLOURS.blank }] : [];
    return [map, legendOf(blank, rampOf(label, shades, [0, 0.5, 1].map(tickOf)))];
  }

  /** The canvas and its scale bar, which grow and shrink together. */
  private map(colourOf: (unit: number) => string, describe: (unit: number) => string): HTMLElement {
    const { top, width, height, scale, stretch } = this.frame;
    const bar = scaleBar(this.units, width / scale / stretch, top - height / scale / 2);
    const map = element('div', 'map', this.canvas(colourOf, describe), ...bar);
    map.style.setProperty('--shape', String(width / height));
    return map;
  }

  /** The median distance from a unit to its nearest neighbour, over a sample. */
  private usualSpacing(): number {
    const { x, y } = this.units;
    const distances: number[] = [];
    for (let unit = 0; unit < x.length; unit += Math.ceil(x.length / 200)) {
      const nearest = this.index.remove(unit).find(x[unit], y[unit]) ?? unit;
      this.index.add(unit);
      distances.push(Math.hypot(x[nearest] - x[unit], y[nearest] - y[unit]));
    }
    const sorted = distances.filter(Boolean).sort((a, b) => a - b);
    return sorted[sorted.length >> 1] ?? 1;
  }

  private canvas(colourOf: (unit: number) => string, describe: (unit: number) => string): HTMLCanvasElement {
    const { left, top, width, height, scale, stretch } = this.frame;
    const { ids, costs, costLabel = 'Cost', costUnit, x, y } = this.units;
    const canvas = Object.assign(document.createElement('canvas'), {
      width,
      height,
      role: 'img',
      ariaLabel: 'Map of the planning units',
    });
    const pen = canvas.getContext('2d');
    // Printers darken the edges of a transparent picture.
    if (pen) pen.fillStyle = '#fff';
    pen?.fillRect(0, 0, width, height);
    // The palest units go first, so that no selected one is painted over.
    for (const pale of [true, false]) {
      for (let unit = 0; pen && unit < ids.length; unit++)
        if ((colourOf(unit) === COLOURS.blank) === pale) this.paint(pen, unit, colourOf(unit));
    }
    canvas.onpointerleave = () => (this.tip.hidden = true);
    canvas.onpointermove = ({ offsetX, offsetY, clientX, clientY }) => {
      const zoom = width / canvas.clientWidth / scale;
      const [px, py] = [left + (offsetX * zoom) / stretch, top - offsetY * zoom];
      const unit = this.index.find(px, py, Math.max(this.side, 4 * zoom));
      this.tip.hidden = unit === undefined;
      if (unit === undefined) return;
      const cost = costs ? `\n${costLabel}: ${withUnit(costs[unit], costUnit)}` : '';
      this.tip.textContent = `Unit ${ids[unit]}\n${describe(unit)}${cost}\nAt ${figure(x[unit])} / ${figure(y[unit])}`;
      this.tip.style.left = `${Math.min(clientX + 14, innerWidth - this.tip.offsetWidth - 20)}px`;
      this.tip.style.top = `${clientY + 14}px`;
    };
    return canvas;
  }

  private paint(pen: CanvasRenderingContext2D, unit: number, colour: string): void {
    const { left, top, scale, stretch } = this.frame;
    const { x, y, rings } = this.units;
    const across = (value: number): number => (value - left) * scale * stretch;
    const down = (value: number): number => (top - value) * scale;
    pen.fillStyle = pen.strokeStyle = colour;
    if (!rings) {
      // Whole pixels leave no seams between neighbours.
      const [west, north] = [Math.floor(across(x[unit] - this.side / 2)), Math.floor(down(y[unit] + this.side / 2))];
      return pen.fillRect(
        west,
        north,
        Math.ceil(across(x[unit] + this.side / 2)) - west,
        Math.ceil(down(y[unit] - this.side / 2)) - north,
      );
    }
    pen.beginPath();
    for (const ring of rings[unit]) {
      for (let at = 0; at < ring.length; at += 2)
        pen[at === 0 ? 'moveTo' : 'lineTo'](across(ring[at]), down(ring[at + 1]));
      pen.closePath();
    }
    pen.fill('evenodd');
    pen.stroke();
  }
}

function extent(values: readonly number[], margin: number): [number, number] {
  return [
    values.reduce((least, value) => Math.min(least, value)) - margin,
    values.reduce((most, value) => Math.max(most, value)) + margin,
  ];
}

/** A colour written as #rrggbb, of which this share is mixed with the grey of the units that have no value. */
function mixed(colour: string, part: number): string {
  const channel = (own: string, at: number): number => parseInt(own.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map((at) => Math.round(part * channel(colour, at) + (1 - part) * channel(COLOURS.blank, at))).join()})`;
}
