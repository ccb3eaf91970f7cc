import type { IndexedInstance } from '../../model/indexed.js';
import type { Entry } from '../../solvers/linear-model.js';
import { entrances, fleetSizes, legOf, occupied, type Trucks, type Wait } from './departures.js';
import { EmptyLegs } from './events.js';
import { Draft, type Formulation } from './formulation.js';
import { canMake, type Departure, endEarns, moveEarns, waitEarns } from './terms.js';

/** A load of which one truck could take more units than there are, unless it is remembered. */
interface Repeatable {
  load: number;
  /** By location, the last period from which a truck can still fetch it. */
  lastChance: number[];
}

export function repeatableLoads({ loads, lanes, locations }: IndexedInstance): Repeatable[] {
  const ways = [...lanes, ...loads];
  const timesTo = new Map<number, number[]>();
  const quickestTo = (origin: number): number[] => {
    const times = new Array<number>(locations).fill(Number.POSITIVE_INFINITY);
    times[origin] = 0;
    for (let hasChanged = true; hasChanged; ) {
      hasChanged = false;
      for (const { from, to, travelTime } of ways) {
        if (travelTime + times[to] >= times[from]) continue;
        [times[from], hasChanged] = [travelTime + times[to], true];
      }
    }
    return times;
  };
  return loads.flatMap(({ from, to, travelTime, earliest, latest, count }, load) => {
    if (count === 0 || count * travelTime > latest - earliest) return [];
    const times = timesTo.get(from) ?? quickestTo(from);
    timesTo.set(from, times);
    const isRepeatable = count * (travelTime + times[to]) <= latest - earliest;
    return isRepeatable ? [{ load, lastChance: times.map((time) => latest - time) }] : [];
  });
}

/** Trucks of one class at one location, that have taken the same units of the remembered loads still in reach. */
interface State {
  vehicleClass: number;
  location: number;
  taken: number[];
  row: number;
  /** The lanes on which some of them may run empty now, having just arrived. */
  lanes: Set<number>;
}

/**
 * The model for proofs, with a node for each state that trucks can reach. No route takes more of a remembered load than
 * there is. A branch may charge for leaving early, so a load can leave in every period, and only empty legs keep to
 * events. Null if its columns times its rows pass `most`.
 */
export function formulateStates(
  instance: IndexedInstance,
  remembered: readonly Repeatable[],
  most: number,
): Formulation | null {
  const { periods, locations, loads, offers } = instance;
  const draft = new Draft(instance);
  const { model } = draft;
  // The rows imply these bounds, which would take a share of the duals if they were tight.
  const loose = (count: number): number => 2 * count + 1;
  const trucks = fleetSizes(instance);
  const legs = Array.from(trucks, (_, vehicleClass) => new EmptyLegs(instance, vehicleClass));
  const demandRows = loads.map(({ count }) => model.addRow('=', count));
  const chances = new Map(remembered.map(({ load, lastChance }) => [load, lastChance]));
  const loadsAt = Array.from({ length: locations }, (): number[] => []);
  for (const [load, { from, count }] of loads.entries()) if (count > 0) loadsAt[from].push(load);
  const openAt = (location: number, period: number): number[] =>
    loadsAt[location].filter((load) => loads[load].earliest <= period && period <= loads[load].latest);
  const nextOpening = (location: number, period: number): number =>
    loadsAt[location].reduce(
      (first, load) => (loads[load].latest < period ? first : Math.min(first, Math.max(period, loads[load].earliest))),
      periods,
    );

  const states: Map<string, State>[] = new Array(periods);
  const rowOf = (
    period: number,
    vehicleClass: number,
    location: number,
    before: readonly number[],
    lanes: number[],
  ): number => {
    const taken = before.filter((load) => period <= (chances.get(load)?.[location] ?? -1)).sort((a, b) => a - b);
    const key = `${vehicleClass} ${location} ${taken}`;
    const entering = taken.length === 0 ? instance.fleet[instance.node(period, vehicleClass, location)] : 0;
    states[period] ??= new Map();
    const state = states[period].get(key) ?? {
      vehicleClass,
      location,
      taken,
      row: model.addRow('=', entering),
      lanes: new Set(),
    };
    states[period].set(key, state);
    for (const lane of lanes) state.lanes.add(lane);
    return state.row;
  };
  const entranceOf = ({ period, vehicleClass, location }: Trucks): number =>
    rowOf(period, vehicleClass, location, [], legs[vehicleClass].from(location));
  entrances(instance).forEach(entranceOf);

  const drive = ({ vehicleClass, taken, row }: State, trip: Departure | Wait): void => {
    const { kind, subject } = trip;
    const { to, arrival, earns } = legOf(instance, trip);
    const isLoaded = kind === 'loaded';
    const lanes = isLoaded ? legs[vehicleClass].from(to) : kind === 'empty' ? legs[vehicleClass].after(subject) : [];
    const stop = lanes.length > 0 ? arrival : nextOpening(to, arrival);
    const entries: Entry[] = [[row, 1]];
    if (stop < periods)
      entries.push([rowOf(stop, vehicleClass, to, isLoaded ? [...taken, subject] : taken, lanes), -1]);
    if (isLoaded) entries.push([demandRows[subject], 1]);
    const end = stop < periods ? 0 : endEarns(instance, vehicleClass, to);
    draft.add(
      trip,
      earns + waitEarns(instance, vehicleClass, stop - arrival) + end,
      loose(trucks[vehicleClass]),
      entries,
    );
  };
  for (let period = 0; period < periods; period++) {
    for (const state of states[period]?.values() ?? []) {
      const { vehicleClass, location, taken, lanes } = state;
      const depart = (kind: Departure['kind'], subject: number): void => {
        const departure = { kind, subject, period, vehicleClass };
        if (canMake(instance, departure)) drive(state, departure);
      };
      drive(state, { kind: 'waiting', subject: location, period, vehicleClass });
      for (const lane of lanes) depart('empty', lane);
      for (const load of openAt(location, period)) {
        if (taken.filter((other) => other === load).length < loads[load].count) depart('loaded', load);
      }
      if (model.columns.length * model.rows.length > most) return null;
    }
  }
  for (const { period, vehicleClass, location, count } of occupied(instance, offers)) {
    const row = model.addRow('<=', count);
    for (const subject of openAt(location, period)) {
      const hire: Departure = { kind: 'outsourced', subject, period, vehicleClass };
      const demand: Entry = [demandRows[subject], 1];
      if (canMake(instance, hire)) draft.add(hire, moveEarns(instance, hire), loose(count), [[row, 1], demand]);
    }
  }
  return draft.finish(entranceOf, demandRows, loose);
}
