import { DAY } from '../../model/formats/calendar.js';
import type { ReadOptions } from '../read-options.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const UNITS = ['km', 'miles'] as const;
export type Unit = (typeof UNITS)[number];
/** What a file may measure in. Metres are always converted. */
export type FileUnit = Unit | 'metres';
export const KM_IN: Record<FileUnit, number> = { km: 1, miles: 1.609344, metres: 0.001 };
export const ONE: Record<Unit, string> = { km: 'km', miles: 'mile' };

export const convert = (distance: number, from: FileUnit, to: Unit): number =>
  from === to ? distance : (distance * KM_IN[from]) / KM_IN[to];

/** A distance as sheets show it, with digits enough to work a cost out again. */
export const asLabel = (distance: number): number => Math.round(distance * 1000) / 1000;

export const DEFAULTS = { period: DAY, window: 0, penalty: 0, holdCost: 0, detour: 1.3, kmADay: 700 };

/** The flags of `import`, which docs/import.md explains. Durations are in milliseconds. */
export interface ImportSettings extends Omit<ReadOptions, 'warn'> {
  name?: string;
  sheet?: string;
  /** Each is `FIELD=HEADING`. */
  column?: string[];
  /** Each is `HEADING=VALUE` or `HEADING!=VALUE`. */
  where?: string[];
  skipBadRows?: boolean;

  period?: number;
  window?: number;
  start?: string;
  end?: string;
  keepOpen?: boolean;
  dateOrder?: DateOrder;
  year?: number;

  rate?: number;
  penalty?: number;
  emptyCost?: number;
  loadedCost?: number;
  lateCost?: number;
  holdCost?: number;
  truckCost?: number;
  returnHome?: boolean;

  distances?: string;
  places?: string;
  country?: string;
  detour?: number;
  unit?: Unit;
  regions?: number;

  speed?: number;
  roadSpeed?: number;
  drive?: number;
  rest?: number;
  handling?: number;

  fleet?: string;
  fleetColumn?: string[];
  fleetWhere?: string[];
  trucks?: number;
  thirdParty?: string;
  thirdPartyTrucks?: number;
  thirdPartyMargin?: number;

  cycle?: number;
  testCycles?: number;
  scenariosOut?: string;
  trainScenariosOut?: string;
}

/** Without a speed by the hour, trips are timed too roughly for deadlines that nobody asked for. */
export const readsDeadlines = ({ roadSpeed, lateCost }: ImportSettings): boolean =>
  (roadSpeed ?? lateCost) !== undefined;
