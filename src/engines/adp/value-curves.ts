import type { IndexedInstance } from '../../model/indexed.js';
import { fromCents } from '../../model/money.js';
import type { TruckValues } from './value-functions.js';

const MOST_CURVES = 6;

/** A learned value function, for a person to look at. */
interface ValueCurve {
  location: string;
  vehicleClass: string;
  period: number;
  /** How many stood there in the last pass. */
  trucks: number;
  pieces: [firstTruck: number, moneyPerTruck: number][];
}

/** The value of trucks at the busiest node of each of the busiest locations and classes. */
export function valueCurves(instance: IndexedInstance, values: TruckValues, trucks: Float64Array): ValueCurve[] {
  const { source } = instance;
  // Late in the horizon trucks have little left to earn, and their curves say little.
  const last = Math.min(instance.periods - 1, Math.ceil(instance.periods / 2));
  if (last < 1) return [];
  const curves = source.vehicleClasses.flatMap((vehicleClass, classNumber) =>
    source.locations.map((location, place): ValueCurve => {
      const at = (period: number): number => trucks[instance.node(period, classNumber, place)];
      let period = 1;
      for (let later = 2; later <= last; later++) if (at(later) > at(period)) period = later;
      const [starts, slopes] = values.functions.toLists(values.firstAt(period - 1, classNumber) + place);
      const listed = starts.map((start, piece): [number, number] => [start, fromCents(Math.round(slopes[piece]))]);
      return { location, vehicleClass, period, trucks: at(period), pieces: listed };
    }),
  );
  return curves
    .filter((curve) => curve.trucks > 0)
    .sort((a, b) => b.trucks - a.trucks)
    .slice(0, MOST_CURVES);
}
