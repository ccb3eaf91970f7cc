import type { IndexedInstance } from '../../model/indexed.js';
import type { IndexedMove } from '../../model/plan-builder.js';
import { LinearModel } from '../../solvers/linear-model.js';

/** What a column counts: trucks on a move, trucks that wait at a location, or missed units of a load. */
export type Meaning = Omit<IndexedMove, 'count' | 'kind'> & { kind: IndexedMove['kind'] | 'waiting' | 'missed' };

/** An integer program for an instance, with its objective in cents. Each place's flow rows are in order of time. */
export interface Formulation {
  model: LinearModel;
  meanings: Meaning[];
}

/** The program of the paper's section 3.1 as it is written: every move in every period. */
export function formulate(instance: IndexedInstance): Formulation {
  const { periods, classes, locations, lanes, loads, fleet, offers } = instance;
  const model = new LinearModel();
  const meanings: Meaning[] = [];
  const add = (meaning: Meaning, ...column: Parameters<LinearModel['addColumn']>): void => {
    meanings[model.addColumn(...column)] = meaning;
  };

  // Constraints B, A and C. Flow rows come first, so that a node's number is its row's.
  for (const entering of fleet) model.addRow('=', entering);
  const demandRows = loads.map((load) => model.addRow('=', load.count));
  const offerRows = Array.from(offers, (offered) => (offered > 0 ? model.addRow('<=', offered) : -1));

  for (let vehicleClass = 0; vehicleClass < classes; vehicleClass++) {
    const trucks = fleetSize(instance, vehicleClass);
    const trip = (period: number, from: number, to: number, travelTime: number): [number, number][] => {
      const leaves: [number, number] = [instance.node(period, vehicleClass, from), 1];
      const arrival = period + travelTime;
      return arrival < periods ? [leaves, [instance.node(arrival, vehicleClass, to), -1]] : [leaves];
    };

    for (let period = 0; period < periods && trucks > 0; period++) {
      for (let location = 0; location < locations; location++) {
        const meaning: Meaning = { kind: 'waiting', subject: location, period, vehicleClass };
        add(meaning, -instance.holdCost[vehicleClass], trucks, trip(period, location, location, 1));
      }
      lanes.forEach(({ from, to, travelTime, emptyCost }, subject) => {
        const cost = emptyCost[vehicleClass];
        if (cost === undefined) return;
        add({ kind: 'empty', subject, period, vehicleClass }, -cost, trucks, trip(period, from, to, travelTime));
      });
    }

    loads.forEach((load, subject) => {
      const own = load.ownReward[vehicleClass];
      const hired = load.thirdPartyReward[vehicleClass];
      const demand: [number, number] = [demandRows[subject], 1];
      for (let period = load.earliest; period <= load.latest && load.count > 0; period++) {
        if (own !== undefined && trucks > 0) {
          const entries = [...trip(period, load.from, load.to, load.travelTime), demand];
          add({ kind: 'loaded', subject, period, vehicleClass }, own, load.count, entries);
        }
        const offerRow = offerRows[instance.node(period, vehicleClass, load.from)];
        if (hired !== undefined && offerRow >= 0) {
          add({ kind: 'outsourced', subject, period, vehicleClass }, hired, load.count, [[offerRow, 1], demand]);
        }
      }
    });
  }

  loads.forEach((load, subject) => {
    const meaning: Meaning = { kind: 'missed', subject, period: load.latest, vehicleClass: -1 };
    add(meaning, -load.penalty, load.count, [[demandRows[subject], 1]]);
  });
  return { model, meanings };
}

function fleetSize(instance: IndexedInstance, vehicleClass: number): number {
  let trucks = 0;
  for (let period = 0; period < instance.periods; period++) {
    const first = instance.node(period, vehicleClass, 0);
    for (const entering of instance.fleet.subarray(first, first + instance.locations)) trucks += entering;
  }
  return trucks;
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
