import type { IndexedInstance } from '../../model/indexed.js';
import type { Entry } from '../../solvers/linear-model.js';
import { entrances, firstAtLeast, fleetSizes, legOf, occupied } from './departures.js';
import { Draft, type Formulation, type Meaning } from './formulation.js';
import { type Departure, endEarns, waitEarns } from './terms.js';

/** The periods in which trucks of one class enter or may leave one location. Each has a flow row, in order. */
interface Stops {
  vehicleClass: number;
  location: number;
  periods: number[];
  firstRow: number;
}

/**
 * The integer program in which trucks make only these departures, none of which may be repeated. A run of waiting
 * between two stops is one column, and the waiting between an arrival and the next stop is charged to the trip.
 */
export function formulateOver(instance: IndexedInstance, departures: readonly Departure[]): Formulation {
  const { periods, loads, fleet, offers } = instance;
  const draft = new Draft(instance);
  const { model } = draft;
  const trucks = fleetSizes(instance);

  const places = stopsOf(instance, departures);
  for (const stops of places.values()) {
    stops.firstRow = model.rows.length;
    for (const period of stops.periods)
      model.addRow('=', fleet[instance.node(period, stops.vehicleClass, stops.location)]);
  }
  const demandRows = loads.map((load) => model.addRow('=', load.count));
  const offerRows = new Map<number, number>();

  /** The entry of a truck that is at a location from `period` on, and what it earns until that stop or the end. */
  const nextStop = (period: number, vehicleClass: number, location: number, sign: number) => {
    const stops = places.get(instance.node(0, vehicleClass, location));
    const index = firstAtLeast(stops?.periods ?? [], period);
    const stop = stops?.periods[index];
    const entries: Entry[] = stops && stop !== undefined ? [[stops.firstRow + index, sign]] : [];
    const end = stop === undefined ? endEarns(instance, vehicleClass, location) : 0;
    return { entries, earns: waitEarns(instance, vehicleClass, (stop ?? periods) - period) + end };
  };

  for (const { vehicleClass, location, periods, firstRow } of places.values()) {
    periods.forEach((period, index) => {
      const { entries, earns } = nextStop(period + 1, vehicleClass, location, -1);
      const wait: Meaning = { kind: 'waiting', subject: location, period, vehicleClass };
      const leaves: Entry = [firstRow + index, 1];
      draft.add(wait, waitEarns(instance, vehicleClass, 1) + earns, trucks[vehicleClass], [leaves, ...entries]);
    });
  }
  for (const departure of departures) {
    const { kind, subject, period, vehicleClass } = departure;
    const { from, to, arrival, earns } = legOf(instance, departure);
    const demand: Entry[] = kind === 'empty' ? [] : [[demandRows[subject], 1]];
    const most = kind === 'empty' ? trucks[vehicleClass] : loads[subject].count;
    if (kind === 'outsourced') {
      const node = instance.node(period, vehicleClass, from);
      const row = offerRows.get(node) ?? model.addRow('<=', offers[node]);
      offerRows.set(node, row);
      draft.add(departure, earns, most, [[row, 1], ...demand]);
    } else {
      const [leaves, arrives] = [nextStop(period, vehicleClass, from, 1), nextStop(arrival, vehicleClass, to, -1)];
      draft.add(departure, earns + arrives.earns, most, [...leaves.entries, ...arrives.entries, ...demand]);
    }
  }
  return draft.finish(({ period, vehicleClass, location }) => {
    const [[row]] = nextStop(period, vehicleClass, location, -1).entries;
    return row;
  }, demandRows);
}

/** By the place's node in period 0. */
function stopsOf(instance: IndexedInstance, departures: readonly Departure[]): Map<number, Stops> {
  const stopping = new Uint8Array(instance.nodes);
  for (const { period, vehicleClass, location } of entrances(instance)) {
    stopping[instance.node(period, vehicleClass, location)] = 1;
  }
  for (const departure of departures) {
    if (departure.kind === 'outsourced') continue;
    stopping[instance.node(departure.period, departure.vehicleClass, legOf(instance, departure).from)] = 1;
  }
  const places = new Map<number, Stops>();
  for (const { period, vehicleClass, location } of occupied(instance, stopping)) {
    const place = instance.node(0, vehicleClass, location);
    const stops = places.get(place) ?? { vehicleClass, location, periods: [], firstRow: 0 };
    stops.periods.push(period);
    places.set(place, stops);
  }
  return places;
}
