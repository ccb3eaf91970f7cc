import type { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';
import { type Entry, LinearModel } from '../../solvers/linear-model.js';
import { fleetSizes, type Leg, legOf, type Trucks, type Wait } from './departures.js';
import { addEarns, canMake, type Departure, endEarns, missEarns, moveEarns } from './terms.js';

/** What a column counts: trucks that are added, move or wait at a location, or missed units of a load. */
export type Meaning = Omit<IndexedMove, 'count' | 'kind'> & { kind: IndexedMove['kind'] | 'waiting' | 'missed' };

/** An integer program for an instance, with its objective in cents. Each place's flow rows are in order of time. */
export interface Formulation {
  model: LinearModel;
  meanings: Meaning[];
}

/** A formulation while it is being written. */
export class Draft {
  readonly model = new LinearModel();
  private readonly meanings: Meaning[] = [];

  constructor(private readonly instance: IndexedInstance) {}

  add(meaning: Meaning, earns: number, most: number, entries: readonly Entry[]): void {
    this.meanings[this.model.addColumn(earns, most, entries)] = meaning;
  }

  /** Every formulation ends with the optional trucks, which join the flow row of their entrance, and the missed units. */
  finish(
    entranceOf: (trucks: Trucks) => number,
    demandRows: readonly number[],
    mostMissed = (count: number): number => count,
  ): Formulation {
    const { instance, model, meanings } = this;
    instance.optionalFleet.forEach((trucks, subject) => {
      const { period, vehicleClass, count } = trucks;
      const added: Meaning = { kind: 'added', subject, period, vehicleClass };
      if (count > 0) this.add(added, addEarns(instance, subject), count, [[entranceOf(trucks), -1]]);
    });
    instance.loads.forEach(({ latest, count }, subject) => {
      const missed: Meaning = { kind: 'missed', subject, period: latest, vehicleClass: -1 };
      this.add(missed, missEarns(instance, subject), mostMissed(count), [[demandRows[subject], 1]]);
    });
    return { model, meanings };
  }
}

/** The program of the paper's section 3.1 as it is written: every move in every period. */
export function formulate(instance: IndexedInstance): Formulation {
  const { periods, locations, lanes, loads, fleet, offers } = instance;
  const draft = new Draft(instance);
  const { model } = draft;

  // Constraints B, A and C. Flow rows come first, so that a node's number is its row's.
  for (const entering of fleet) model.addRow('=', entering);
  const demandRows = loads.map((load) => model.addRow('=', load.count));
  const offerRows = Array.from(offers, (offered) => (offered > 0 ? model.addRow('<=', offered) : -1));

  for (const [vehicleClass, trucks] of fleetSizes(instance).entries()) {
    const drive = (trip: Departure | Wait, most: number, ...demand: Entry[]): void => {
      const { from, to, arrival, earns } = legOf(instance, trip);
      const leaves: Entry = [instance.node(trip.period, vehicleClass, from), 1];
      if (arrival >= periods) draft.add(trip, earns + endEarns(instance, vehicleClass, to), most, [leaves, ...demand]);
      else draft.add(trip, earns, most, [leaves, [instance.node(arrival, vehicleClass, to), -1], ...demand]);
    };

    for (let period = 0; period < periods && trucks > 0; period++) {
      for (let subject = 0; subject < locations; subject++) {
        drive({ kind: 'waiting', subject, period, vehicleClass }, trucks);
      }
      for (const subject of lanes.keys()) {
        const empty: Departure = { kind: 'empty', subject, period, vehicleClass };
        if (canMake(instance, empty)) drive(empty, trucks);
      }
    }

    loads.forEach(({ from, earliest, latest, count }, subject) => {
      const demand: Entry = [demandRows[subject], 1];
      const carries = trucks > 0 && canMake(instance, { kind: 'loaded', subject, vehicleClass });
      const hires = canMake(instance, { kind: 'outsourced', subject, vehicleClass });
      for (let period = earliest; period <= latest && count > 0 && (carries || hires); period++) {
        const loaded: Departure = { kind: 'loaded', subject, period, vehicleClass };
        if (carries) drive(loaded, count, demand);
        const offerRow = offerRows[instance.node(period, vehicleClass, from)];
        const hired: Departure = { ...loaded, kind: 'outsourced' };
        if (hires && offerRow >= 0) draft.add(hired, moveEarns(instance, hired), count, [[offerRow, 1], demand]);
      }
    });
  }
  return draft.finish(
    ({ period, vehicleClass, location }) => instance.node(period, vehicleClass, location),
    demandRows,
  );
}

/** Undefined if the column moves no own truck. */
export function ownLegOf(instance: IndexedInstance, meaning: Meaning): Leg | undefined {
  const { kind } = meaning;
  return kind === 'waiting' || kind === 'empty' || kind === 'loaded'
    ? legOf(instance, meaning as Departure | Wait)
    : undefined;
}

/** The moves at a whole-numbered point of the model. */
export function movesAt({ meanings }: Formulation, point: ArrayLike<number>): IndexedMove[] {
  return meanings.flatMap(({ kind, subject, period, vehicleClass }, column) =>
    kind === 'waiting' || kind === 'missed' || point[column] === 0
      ? []
      : [{ kind, subject, period, vehicleClass, count: point[column] }],
  );
}

/** Whether a column takes up what the moves leave over. */
export function isIdle({ kind }: Meaning): boolean {
  return kind === 'waiting' || kind === 'missed';
}

export function keyOfMove({ kind, subject, period, vehicleClass }: Meaning): string {
  return `${kind} ${subject} ${period} ${vehicleClass}`;
}

/** The point of a valid plan, whose moves are distinct and all in the model. */
export function pointOf({ model, meanings }: Formulation, moves: readonly IndexedMove[]): Float64Array {
  const counts = new Map(moves.map((move) => [keyOfMove(move), move.count]));
  const point = Float64Array.from(meanings, (meaning) => counts.get(keyOfMove(meaning)) ?? 0);
  // The trucks that a flow row has left over wait, and the units that a demand row has left over are missed.
  for (const { limit, columns, coefficients } of model.rows) {
    const rest = columns.find((column, entry) => coefficients[entry] > 0 && isIdle(meanings[column]));
    if (rest === undefined) continue;
    point[rest] = columns.reduce((left, column, entry) => left - coefficients[entry] * point[column], limit);
  }
  return point;
}
