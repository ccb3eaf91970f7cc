import { z } from 'zod';
import { InputError } from '../model/errors.js';
import { LIMITS } from '../model/formats/limits.js';

export const size = (least: number, most: number, usual: number, description: string): z.ZodDefault<z.ZodInt> =>
  z.int().min(least).max(most).default(usual).describe(description);

export const share = (usual: number, description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).max(1).default(usual).describe(description);

export const periods = (usual: number): z.ZodDefault<z.ZodInt> =>
  size(1, LIMITS.periods, usual, 'length of the horizon');

export const TRUCKS = z.int().min(0).max(10_000_000);
export const trucks = (usual: number): z.ZodDefault<z.ZodInt> => TRUCKS.default(usual).describe('own trucks');

export const LOADS_PER_PERIOD = z.number().min(0).max(100_000);
export const loadsPerPeriod = (usual: number): z.ZodDefault<z.ZodNumber> =>
  LOADS_PER_PERIOD.default(usual).describe('loads that open in a period');

interface Size {
  locations: number;
  lanes: number;
  classes: number;
  periods: number;
  loads: number;
  /** The chance of an offer at a location, period and class. */
  offers: number;
}

/** Refuses options whose instance would pass the limits, before any of it is built. */
export function requireRoom({ locations, lanes, classes, periods, loads, offers }: Size): void {
  const needs: [what: string, needed: number, limit: number][] = [
    ['arcs', (locations + lanes) * classes * periods, LIMITS.arcs],
    ['lanes', lanes, LIMITS.rows],
    ['loads', loads, LIMITS.rows],
    ['third-party rows', locations * classes * periods * offers, LIMITS.rows],
    ['rewards and costs', (lanes + loads) * classes, LIMITS.cells],
  ];
  for (const [what, needed, limit] of needs) {
    if (needed > limit)
      throw new InputError(`these options ask for ${Math.ceil(needed)} ${what}; the limit is ${limit}`);
  }
}
