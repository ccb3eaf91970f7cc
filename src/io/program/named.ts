import { formulate, type Meaning } from '../../engines/ilp/formulation.js';
import type { Instance } from '../../model/formats/instance.js';
import { IndexedInstance } from '../../model/indexed.js';
import { fromCents } from '../../model/money.js';
import type { Row } from '../../solvers/linear-model.js';
import { escaped } from '../tables/names.js';

/** The integer program with names, and its objective in money. It has a column and a row at least. */
export interface NamedProgram {
  legend: string[];
  columns: { name: string; reward: number; upper: number }[];
  rows: (Row & { name: string })[];
}

const LONGEST_QUOTE = 70;

/** Short and in ASCII, since readers of these formats stumble even in comments. */
function quote(name: string): string {
  const text = JSON.stringify(name).replace(/[^ -~]/g, escaped);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
}

function legendOf({ name, locations, vehicleClasses, loads }: Instance): string[] {
  return [
    `The integer program of the instance ${quote(name)}, written by haulbench.`,
    'In names, t is a period, c a vehicle class, p a place and d a load:',
    ...vehicleClasses.map((name, index) => `c${index} ${quote(name)}`),
    ...locations.map((name, index) => `p${index} ${quote(name)}`),
    ...loads.map(({ id }, index) => `d${index} ${quote(id)}`),
  ];
}

function columnName(
  { kind, subject, period, vehicleClass }: Meaning,
  { lanes, optionalFleet }: IndexedInstance,
): string {
  if (kind === 'missed') return `missed_d${subject}`;
  const when = `t${period}_c${vehicleClass}`;
  if (kind === 'waiting') return `waiting_p${subject}_${when}`;
  if (kind === 'added') return `added_p${optionalFleet[subject].location}_${when}`;
  // An LP name that starts with e could be read as an exponent.
  if (kind === 'empty') return `move_p${lanes[subject].from}_p${lanes[subject].to}_${when}`;
  return `${kind}_d${subject}_${when}`;
}

/** In the order of the formulation: flow, demand, then offers. */
function rowNames(instance: IndexedInstance): string[] {
  const nodes: string[] = [];
  for (let period = 0; period < instance.periods; period++) {
    for (let vehicleClass = 0; vehicleClass < instance.classes; vehicleClass++) {
      for (let location = 0; location < instance.locations; location++) {
        nodes[instance.node(period, vehicleClass, location)] = `p${location}_t${period}_c${vehicleClass}`;
      }
    }
  }
  return [
    ...nodes.map((node) => `flow_${node}`),
    ...instance.loads.map((_, load) => `demand_d${load}`),
    ...nodes.filter((_, node) => instance.offers[node] > 0).map((node) => `offer_${node}`),
  ];
}

export function namedProgram(source: Instance): NamedProgram {
  const instance = new IndexedInstance(source);
  const { model, meanings } = formulate(instance);
  const legend = legendOf(source);
  // Neither format can state a program without columns.
  if (model.columns.length === 0) {
    const row = { name: 'no_choice', sense: '=' as const, limit: 0, columns: [0], coefficients: [1] };
    return { legend, columns: [{ name: 'nothing', reward: 0, upper: 1 }], rows: [row] };
  }
  const names = rowNames(instance);
  return {
    legend,
    columns: model.columns.map(({ objective, upper }, column) => ({
      name: columnName(meanings[column], instance),
      reward: fromCents(objective),
      upper,
    })),
    rows: model.rows.map((row, index) => ({ ...row, name: names[index] })).filter((row) => row.columns.length > 0),
  };
}
