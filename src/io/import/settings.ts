import { DAY } from '../../model/formats/calendar.js';

export const DATE_ORDERS = ['dmy', 'mdy'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export const UNITS = ['km', 'miles'] as const;
export type Unit = (typeof UNITS)[number];
export const KM_IN: Record<Unit, number> = { km: 1, miles: 1.609344 };

export const DEFAULTS = { period: DAY, window: 0, penalty: 0, holdCost: 0, detour: 1.3, kmADay: 700 };

/** The flags of `import`, which docs/import.md explains. Durations are in milliseconds. */
export interface ImportSettings {
  name?: string;
  sheet?: string;
  /** Each is `FIELD=HEADING`. */
  column?: string[];
  skipBadRows?: boolean;

  period?: number;
  window?: number;
  start?: string;
  end?: string;
  dateOrder?: DateOrder;

  rate?: number;
  penalty?: number;
  emptyCost?: number;
  holdCost?: number;

  distances?: string;
  detour?: number;
  unit?: Unit;
  speed?: number;
  regions?: number;

  fleet?: string;
  fleetColumn?: string[];
  trucks?: number;
  thirdParty?: string;
  thirdPartyTrucks?: number;
  thirdPartyMargin?: number;

  cycle?: number;
  testCycles?: number;
}
