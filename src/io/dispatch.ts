import { type ByClass, forClass, type Instance, type Load } from '../model/formats/instance.js';
import { Lanes, type Route } from '../model/formats/lanes.js';
import type { Plan } from '../model/formats/plan.js';
import { fromCents, toCents } from '../model/money.js';
import { type Cell, formatSheet } from './csv.js';
import { nameCell } from './tables/names.js';

const COLUMNS = ['period', 'action', 'from', 'to', 'arrival', 'vehicleClass', 'count', 'load', 'amount'];

interface Order extends Route {
  period: number;
  action: 'loaded' | 'outsourced' | 'empty' | 'missed';
  vehicleClass?: string;
  count: number;
  load?: string;
  /** Money for each truckload. */
  each: number;
}

/** A checked plan as CSV: a row for each move, in order of departure. The amounts add up to the objective. */
export function dispatchSheet(instance: Instance, plan: Plan): string {
  const lanes = new Lanes(instance.lanes);
  const loads = new Map(instance.loads.map((load) => [load.id, load]));
  const loadOf = (id: string): Load => loads.get(id) as Load;
  const money = (values: ByClass | undefined, vehicleClass: string): number => forClass(values, vehicleClass) ?? 0;
  const carried = (action: 'loaded' | 'outsourced', reward: 'ownReward' | 'thirdPartyReward'): Order[] =>
    plan[action].map((move) => {
      const { from, to, travelTime, [reward]: rewards } = loadOf(move.load);
      return { ...move, action, from, to, travelTime, each: money(rewards, move.vehicleClass) };
    });

  const orders: Order[] = [
    ...carried('loaded', 'ownReward'),
    ...carried('outsourced', 'thirdPartyReward'),
    ...plan.empty.map((move): Order => {
      const cost = money(lanes.find(move)?.emptyCost, move.vehicleClass);
      return { ...move, action: 'empty', each: -cost };
    }),
    ...plan.missed.map((miss): Order => {
      const { from, to, latest, penalty } = loadOf(miss.load);
      return { ...miss, action: 'missed', period: latest, from, to, each: -penalty };
    }),
  ];
  const collator = new Intl.Collator('en', { numeric: true });
  orders.sort((a, b) => a.period - b.period || collator.compare(a.from, b.from));

  const name = (text: string | undefined): Cell => (text === undefined ? undefined : nameCell(text));
  const cents = ({ each, count }: Order): number => toCents(each) * count;
  const rows = orders.map((order): Cell[] => {
    const { period, action, from, to, vehicleClass, count, load } = order;
    const arrival = action === 'missed' ? undefined : period + lanes.travelTime(order);
    return [
      period,
      action,
      name(from),
      name(to),
      arrival,
      name(vehicleClass),
      count,
      name(load),
      fromCents(cents(order)),
    ];
  });
  // Waiting is implied by the moves, so its cost stands once.
  const waiting = toCents(plan.objective) - orders.reduce((sum, order) => sum + cents(order), 0);
  if (waiting !== 0) rows.push([null, 'waiting', null, null, null, null, null, null, fromCents(waiting)]);
  return formatSheet([COLUMNS, ...rows]);
}
