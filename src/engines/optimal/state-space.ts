import { NoPlanError } from '../../model/engine.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { IndexedInstance } from '../../model/indexed.js';
import { meanForecast } from '../../model/uncertain/scenario.js';
import { Backlogs, Capacity } from './backlogs.js';
import { Terms } from './terms.js';
import { after, inOrder, nameOf, type Position, type Vehicle, Vehicles, vehicleAt } from './vehicles.js';

/** A state is a position with a backlog. Vehicles are the own trucks and one period's offers. */
const MOST = { vehicles: 60, locations: 100, loads: 1000, periods: 1000, positions: 200_000, states: 50_000_000 };

function requireFew(what: keyof typeof MOST, count: number): void {
  if (count <= MOST[what]) return;
  const limit = `it has more than ${MOST[what].toLocaleString('en-US')} ${what}`;
  const advice = 'use about four trucks, three locations, six periods and two new loads in each, or leave optimal out';
  throw new NoPlanError('skipped', `the instance is too large for optimal: ${limit}; ${advice}`);
}

/** All that can happen on a tiny instance. */
export class StateSpace {
  readonly instance: IndexedInstance;
  readonly terms: Terms;
  readonly vehicles: Vehicles;
  /** For each period, and an empty one after the horizon. */
  readonly backlogs: Backlogs[] = [];

  constructor(readonly source: UncertainInstance) {
    const trucks = [...source.fleet, ...(source.optionalFleet ?? [])].reduce((sum, { count }) => sum + count, 0);
    requireFew('vehicles', trucks);
    requireFew('locations', source.locations.length);
    requireFew('periods', source.periods);
    requireFew('loads', source.loads.length);
    this.instance = new IndexedInstance(meanForecast(source));
    this.terms = new Terms(this.instance);
    this.vehicles = new Vehicles(this.instance, this.terms);
    const capacity = new Capacity(this.instance);
    for (let period = 0; period <= source.periods; period++) {
      this.backlogs.push(new Backlogs(source, capacity, period));
      requireFew('states', this.backlogs[period].size);
    }
  }

  /** The own trucks' position, from their number at each node. */
  positionOf(trucks: Iterable<[node: number, count: number]>): Position {
    const position: Vehicle[] = [];
    for (const [node, count] of trucks) add(position, vehicleAt(node, 'own'), count);
    return inOrder(position);
  }

  /** The position with this period's optional trucks and offers in it, but for offers that no load is left for. */
  withOffers(trucks: Position, period: number): Position {
    const { instance, vehicles } = this;
    const position = [...trucks];
    for (const { location, vehicleClass, count } of instance.optionalFleet.filter((row) => row.period === period)) {
      add(position, vehicleAt(instance.node(period, vehicleClass, location), 'optional'), count);
    }
    for (let node = instance.node(period, 0, 0); node < instance.node(period + 1, 0, 0); node++) {
      if (instance.offers[node] === 0) continue;
      const digits = vehicles
        .choicesOf(vehicleAt(node, 'hired'))
        .map(({ load }) => this.backlogs[period].digitOf(load));
      const units = digits.reduce((sum, digit) => sum + (digit?.most ?? 0), 0);
      add(position, vehicleAt(node, 'hired'), Math.min(units, instance.offers[node]));
    }
    return inOrder(position);
  }

  /** For each period, the positions that own trucks can start it in. Refuses an instance that has too many states. */
  reachable(): Position[][] {
    const starts = [[this.positionOf(this.instance.fleet.entries())]];
    let [positions, states] = [0, 0];
    for (let period = 0; period < this.instance.periods; period++) {
      const seen = new Set<string>();
      const ends: Position[] = [];
      const visit = (position: Position): void => {
        const name = nameOf(position);
        if (seen.has(name)) return;
        seen.add(name);
        states += this.backlogs[period].size;
        requireFew('positions', ++positions);
        requireFew('states', states);
        if (!this.vehicles.isDue(position, period)) ends.push(position);
        else for (const choice of this.vehicles.choicesOf(position[0])) visit(after(position, choice));
      };
      for (const start of starts[period]) visit(this.withOffers(start, period));
      starts.push(ends);
    }
    return starts;
  }
}

function add(position: Vehicle[], vehicle: Vehicle, count: number): void {
  requireFew('vehicles', position.length + count);
  for (let added = 0; added < count; added++) position.push(vehicle);
}
