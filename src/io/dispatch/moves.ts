import { type ByClass, forClass, type Instance, type Load } from '../../model/formats/instance.js';
import { Lanes } from '../../model/formats/lanes.js';
import type { Plan } from '../../model/formats/plan.js';
import { toCents } from '../../model/money.js';

/** A line of a dispatch sheet. */
export interface Move {
  period?: number;
  action: 'loaded' | 'outsourced' | 'empty' | 'missed' | 'waiting';
  from?: string;
  to?: string;
  arrival?: number;
  vehicleClass?: string;
  count?: number;
  load?: string;
  cents: number;
}

export type Departure = Move & Required<Pick<Move, 'period' | 'from' | 'to' | 'count'>>;

/** What a checked plan does with trucks and loads, in order of departure. A miss ends its window. */
export function departuresOf(instance: Instance, plan: Plan): Departure[] {
  const lanes = new Lanes(instance.lanes);
  const loads = new Map(instance.loads.map((load) => [load.id, load]));
  const loadOf = (id: string): Load => loads.get(id) as Load;
  const centsOf = (values: ByClass | undefined, move: { vehicleClass: string; count: number }): number =>
    toCents(forClass(values, move.vehicleClass) ?? 0) * move.count;
  const carried = (action: 'loaded' | 'outsourced', reward: 'ownReward' | 'thirdPartyReward'): Departure[] =>
    plan[action].map((move) => {
      const load = loadOf(move.load);
      const arrival = move.period + lanes.travelTime(load);
      return { ...move, action, from: load.from, to: load.to, arrival, cents: centsOf(load[reward], move) };
    });

  const departures: Departure[] = [
    ...carried('loaded', 'ownReward'),
    ...carried('outsourced', 'thirdPartyReward'),
    ...plan.empty.map((move): Departure => {
      const arrival = move.period + lanes.travelTime(move);
      return { ...move, action: 'empty', arrival, cents: -centsOf(lanes.find(move)?.emptyCost, move) };
    }),
    ...plan.missed.map((miss): Departure => {
      const { from, to, latest, penalty } = loadOf(miss.load);
      return { ...miss, action: 'missed', period: latest, from, to, cents: -toCents(penalty) * miss.count };
    }),
  ];
  const collator = new Intl.Collator('en', { numeric: true });
  return departures.sort((a, b) => a.period - b.period || collator.compare(a.from, b.from));
}

/** Waiting is implied by the departures, so its cost stands once. With it, the amounts add up to the objective. */
export function movesOf(instance: Instance, plan: Plan): Move[] {
  const departures = departuresOf(instance, plan);
  const cents = toCents(plan.objective) - departures.reduce((sum, { cents }) => sum + cents, 0);
  return cents === 0 ? departures : [...departures, { action: 'waiting', cents }];
}
