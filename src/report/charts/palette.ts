import { createRandom, shuffled } from '../../model/random.js';
import { labelsOf, parseSpec, withoutLabel } from '../../sandbox/spec.js';

export const INK = '#1f2933';
export const MUTED = '#5c6773';
export const GREY = '#9aa3ad';
export const FAINT = '#dfe4e9';
/** Missed loads and lost money. No engine has this colour. */
export const LOSS = '#d55e00';
export const OUTSOURCED = '#a583d1';

/** Paths in a square from -1 to 1, for both a chart's marks and its key. */
export const SHAPES = {
  circle: 'M-1,0A1,1,0,1,0,1,0A1,1,0,1,0,-1,0Z',
  square: 'M-.85,-.85H.85V.85H-.85Z',
  diamond: 'M0,-1.2L1.2,0L0,1.2L-1.2,0Z',
  wedge: 'M-1.1,-.85H1.1L0,1.15Z',
  plus: 'M-.4,-1.1H.4V-.4H1.1V.4H.4V1.1H-.4V.4H-1.1V-.4H-.4Z',
  up: 'M-1.1,.85H1.1L0,-1.15Z',
  cross: 'M-1,-1L1,1M-1,1L1,-1',
  tick: 'M0,-1.4V1.4',
} as const;

/** How an engine is drawn. The shape tells engines apart where colour does not. */
export interface Look {
  /** Its label. */
  name: string;
  colour: string;
  shape: string;
}
export type Palette = (engine: string) => Look;

// Okabe and Ito's colours, which survive colour blindness, and then three of Paul Tol's.
const COLOURS = ['#3a3a3a', '#0072b2', '#009e73', '#e69f00', '#cc79a7', '#56b4e9', '#882255', '#332288', '#999933'];
const MARKS = [SHAPES.square, SHAPES.circle, SHAPES.diamond, SHAPES.wedge, SHAPES.plus];
const BUILT_IN = ['ilp', 'adp', 'adp-priced', 'adp-paper', 'myopic', 'rolling', 'hybrid', 'optimal'];

/** The looks that others may borrow. The reserve is the blues and black, which `adp` and `ilp` have or are close to. */
const SPARE = [2, 3, 4, 6, 8];
const RESERVE = [5, 7, 1, 0];

const bySpec = new Intl.Collator('en', { numeric: true }).compare;

/** The looks that a spec would borrow, in an order that depends on it alone. */
function wishesOf(engine: string): number[] {
  return [...shuffled(SPARE, createRandom(0, 'look', withoutLabel(engine))), ...RESERVE];
}

/**
 * A built-in engine has a look of its own, which goes to its plainest spec. Any other spec has the look that it wishes
 * for, unless that is taken. The order of `engines` plays no part.
 */
export function paletteOf(engines: readonly string[]): Palette {
  const places = new Map<string, number>();
  const isFree = (place: number): boolean => ![...places.values()].includes(place);
  const sorted = engines.toSorted((a, b) => bySpec(withoutLabel(a), withoutLabel(b)) || bySpec(a, b));
  for (const engine of sorted) {
    const place = BUILT_IN.indexOf(parseSpec(engine).name);
    if (place >= 0 && isFree(place)) places.set(engine, place);
  }
  for (const engine of sorted) {
    if (!places.has(engine)) places.set(engine, wishesOf(engine).find(isFree) ?? places.size);
  }
  const labels = labelsOf(engines);
  return (engine) => {
    const place = places.get(engine) ?? 0;
    return {
      name: labels.get(engine) ?? engine,
      colour: COLOURS[place % COLOURS.length],
      shape: MARKS[place % MARKS.length],
    };
  };
}
