import { type ByClass, forClass, type Instance, type OptionalVehicles, type Vehicles } from './formats/instance.js';
import { Lanes } from './formats/lanes.js';
import { toCents } from './money.js';

/** Cents for each class, by its number; undefined where the class cannot make the move. */
type CentsByClass = (number | undefined)[];

interface IndexedLane {
  from: number;
  to: number;
  /** At most the number of periods, which is as good as any longer trip. */
  travelTime: number;
  emptyCost: CentsByClass;
}

interface IndexedLoad {
  from: number;
  to: number;
  travelTime: number;
  earliest: number;
  latest: number;
  count: number;
  ownReward: CentsByClass;
  thirdPartyReward: CentsByClass;
  penalty: number;
  due: number;
  lateCost: number;
}

/** An instance as engines read it: names are numbers, money is cents, and repeated rows are added up. */
export class IndexedInstance {
  readonly periods: number;
  readonly locations: number;
  readonly classes: number;
  readonly lanes: IndexedLane[];
  readonly loads: IndexedLoad[];
  readonly holdCost: number[];
  /** Own trucks that enter, and third-party trucks on offer, at each `node`. */
  readonly fleet: Float64Array;
  readonly offers: Float64Array;
  readonly optionalFleet: Record<keyof OptionalVehicles, number>[];
  /** At `vehicleClass * locations + location`, as the nodes of one period are numbered. */
  readonly endValue: Float64Array;
  /** The `node` of trucks that are given by name. */
  readonly nodeOf: (row: Omit<Vehicles, 'count'>) => number;

  constructor(readonly source: Instance) {
    this.periods = source.periods;
    this.locations = source.locations.length;
    this.classes = source.vehicleClasses.length;
    const location = numbering(source.locations);
    const vehicleClass = numbering(source.vehicleClasses);
    this.nodeOf = (row) => this.node(row.period, vehicleClass(row.vehicleClass), location(row.location));
    const cents = (values: ByClass | undefined): CentsByClass =>
      source.vehicleClasses.map((name) => {
        const money = forClass(values, name);
        return money === undefined ? undefined : toCents(money);
      });
    const byNode = (rows: Vehicles[] = []): Float64Array => {
      const counts = new Float64Array(this.nodes);
      for (const row of rows) counts[this.nodeOf(row)] += row.count;
      return counts;
    };

    this.lanes = source.lanes.map((lane) => ({
      from: location(lane.from),
      to: location(lane.to),
      travelTime: Math.min(lane.travelTime, this.periods),
      emptyCost: cents(lane.emptyCost),
    }));
    const lanes = new Lanes(source.loads.some((load) => load.travelTime === undefined) ? source.lanes : []);
    this.loads = source.loads.map((load) => ({
      from: location(load.from),
      to: location(load.to),
      travelTime: Math.min(lanes.travelTime(load), this.periods),
      earliest: load.earliest,
      latest: load.latest,
      count: load.count,
      ownReward: cents(load.ownReward),
      thirdPartyReward: cents(load.thirdPartyReward),
      penalty: toCents(load.penalty),
      due: load.due ?? load.earliest,
      lateCost: toCents(load.lateCost ?? 0),
    }));
    this.holdCost = cents(source.holdCost).map((cost) => cost ?? 0);
    this.fleet = byNode(source.fleet);
    this.offers = byNode(source.thirdParty);
    this.optionalFleet = (source.optionalFleet ?? []).map((row) => ({
      location: location(row.location),
      period: row.period,
      vehicleClass: vehicleClass(row.vehicleClass),
      count: row.count,
      cost: toCents(row.cost),
    }));
    this.endValue = new Float64Array(this.classes * this.locations);
    for (const row of source.endValue ?? []) {
      this.endValue[this.node(0, vehicleClass(row.vehicleClass), location(row.location))] = toCents(row.value);
    }
  }

  get nodes(): number {
    return this.periods * this.classes * this.locations;
  }

  /** The number of a point in the space-time network. Later periods have higher numbers. */
  node(period: number, vehicleClass: number, location: number): number {
    return (period * this.classes + vehicleClass) * this.locations + location;
  }
}

export function numbering(names: string[]): (name: string) => number {
  const numbers = new Map(names.map((name, index) => [name, index]));
  return (name) => numbers.get(name) ?? -1;
}
