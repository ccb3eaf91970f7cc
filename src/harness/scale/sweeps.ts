import { formatSpec, parseSpec } from '../../sandbox/spec.js';

export const SWEEPS = ['periods', 'locations', 'trucks'] as const;
export type Sweep = (typeof SWEEPS)[number];
type Sizes = Partial<Record<Sweep, readonly number[]>>;

export const USUAL_FAMILY = 'regional:locations=5';
export const USUAL_SIZES: Required<Sizes> = {
  periods: [7, 15, 30, 60, 120, 240, 480, 960],
  locations: [3, 6, 12, 24],
  trucks: [25, 50, 100, 200, 400, 800],
};
/** The horizon while something else is swept, unless the family's spec sets one. */
const USUAL_PERIODS = 30;

export interface Point {
  sweep: Sweep;
  /** The value of the swept option. */
  size: number;
  /** The spec that generates this point's instance. */
  family: string;
}

/** The sweeps that are named, or all three if none is. Each sets the family's option of its own name. */
export function pointsOf(family: string, sizes: Sizes): Point[] {
  const { name, options } = parseSpec(family);
  const chosen: Sizes = SWEEPS.some((sweep) => sizes[sweep]) ? sizes : USUAL_SIZES;
  return SWEEPS.flatMap((sweep) =>
    (chosen[sweep] ?? []).map((size) => {
      const merged = new Map([['periods', String(USUAL_PERIODS)], ...options, [sweep, String(size)]]);
      return { sweep, size, family: formatSpec(name, merged) };
    }),
  );
}
