import { centsOf, type Entry } from '../../model/checker/ledger.js';
import { type Item, net } from '../../model/checker/terms.js';
import { isDaily, parseTime, timeOf } from '../../model/formats/calendar.js';
import type { FixedLoad, Instance } from '../../model/formats/instance.js';
import { fromCents } from '../../model/money.js';
import { counted } from '../../model/wording.js';
import type { Cell } from '../csv.js';
import { nameCell } from '../tables/names.js';
import type { Page } from '../workbook/write.js';
import { Misses } from './missed.js';
import { needsRest, summaryOf, toTenth, totalsOf } from './totals.js';
import { inOrder, type Leg, type Truck } from './trucks.js';

type Line = Record<string, Cell | Date>;

/** A column that ends in ? is left out unless a line fills it, and * stands for the parts of an amount. */
const MOVE = 'period date action from to arrival arrivalDate';
const COLUMNS = {
  dispatch: `${MOVE} vehicleClass equipment? count load truck? distance? price? * amount`,
  trucks: `truck vehicleClass equipment? ${MOVE} load leaves? arrives? deadline? hoursLate? distance? price? * amount note?`,
  totals: 'item value unit',
  use: `truck vehicleClass equipment? home? endsAt loads fixedLoads? loadedDistance? emptyDistance? loadedPeriods
    emptyPeriods waitingPeriods percentLoaded hoursLate? revenue amount note?`,
  missed: 'load from to earliest latest ready? deadline? count distance? price? amount reason detail',
};
const DATES = ['date', 'arrivalDate'];
const FORMATS = { day: 'yyyy-mm-dd', time: 'yyyy-mm-dd hh:mm', money: '#,##0.00', measure: '#,##0.0' };
const LAST_TIME = Date.UTC(9999, 11, 31);

const dateAt = (time: number | undefined): Date | undefined =>
  time !== undefined && time <= LAST_TIME ? new Date(time) : undefined;

/** What follows the first item of an amount, such as a cost that is taken off a reward. */
const partsOf = ({ amounts }: Entry): Item[] => (Object.keys(amounts) as Item[]).slice(1);

function noteOn(
  { action, to, minutesUnrested, restDelaysLoad, missesPickup }: Leg,
  { label }: Truck,
): string | undefined {
  const notes = [
    minutesUnrested !== undefined && `needs a rest: ${toTenth(minutesUnrested / 60)} h of driving without one`,
    restDelaysLoad && 'taking it would delay a load',
    missesPickup && 'the truck is free only after the pickup window',
    action === 'end' && label?.home !== undefined && label.home !== to && `away from its home, ${label.home}`,
  ];
  return notes.filter(Boolean).join('; ') || undefined;
}

/** A checked plan as the pages that a dispatcher reads. */
export class Pages {
  private readonly parts: Item[];
  /** Of the classes whose labelled trucks agree in it. */
  private readonly equipment = new Map<string | undefined, string | undefined>();

  constructor(
    private readonly instance: Instance,
    private readonly ledger: readonly Entry[],
  ) {
    this.parts = [...new Set(ledger.flatMap(partsOf))];
    for (const { vehicleClass: name, equipment } of instance.truckLabels ?? []) {
      const agrees = !this.equipment.has(name) || this.equipment.get(name) === equipment;
      this.equipment.set(name, agrees ? equipment : undefined);
    }
  }

  /** Waiting is implied by the departures, so its cost stands once. The amounts add up to the objective. */
  dispatch(): Page {
    const waiting = centsOf(this.ledger.filter(({ action }) => action === 'waiting'));
    const moves = inOrder(this.ledger.filter((entry) => entry.action !== 'waiting' && this.isShown(entry)));
    return this.page('dispatch', [
      ...(this.instance.fixedLoads ?? []).map((order) => ({ ...fixedLine(order), truck: order.truck, count: 1 })),
      ...moves.map((entry) => ({ ...this.lineOf(entry), equipment: this.equipment.get(entry.vehicleClass) })),
      ...(waiting === 0 ? [] : [{ action: 'waiting', amount: fromCents(waiting) }]),
    ]);
  }

  byTruck(trucks: readonly Truck[]): Page {
    const legLine = (leg: Leg, truck: Truck): Line => ({
      ...this.lineOf(leg),
      leaves: dateAt(leg.leaves),
      arrives: dateAt(leg.arrives),
      hoursLate: leg.minutesLate && Math.ceil((10 * leg.minutesLate) / 60) / 10,
      note: noteOn(leg, truck),
    });
    const linesOf = (truck: Truck): Line[] => [
      ...truck.fixed.map(fixedLine),
      ...truck.legs.filter((leg) => this.isShown(leg)).map((leg) => legLine(leg, truck)),
    ];
    const lines = trucks.flatMap((truck) => linesOf(truck).map((line) => Object.assign(line, identityOf(truck))));
    return this.page('trucks', lines);
  }

  totals(trucks: readonly Truck[] | undefined): Page {
    const lines = [...totalsOf(this.instance, this.ledger, trucks)].map(([item, value, unit]) => ({
      item,
      value,
      unit,
    }));
    const formats = lines.map(({ value, unit }) =>
      unit === 'money' ? FORMATS.money : Number.isInteger(value) ? '#,##0' : FORMATS.measure,
    );
    return { ...this.page('totals', lines), formats: { value: formats } };
  }

  use(trucks: readonly Truck[]): Page {
    const noteOf = ({ legs, vehicleClass }: Truck): string | undefined => {
      if (legs.length === 0) return vehicleClass === undefined ? 'not free within the horizon' : 'not used';
      const unrested = legs.filter(needsRest).length;
      return unrested > 0 ? `needs a rest on ${counted(unrested, 'trip')}` : undefined;
    };
    return this.page(
      'use',
      trucks.map((truck) => ({ ...identityOf(truck), ...summaryOf(truck, this.instance), note: noteOf(truck) })),
    );
  }

  missed(trucks: readonly Truck[] | undefined): Page {
    const entries = inOrder(this.ledger.filter(({ action }) => action === 'missed'));
    const misses = entries.length > 0 ? new Misses(this.instance, this.ledger, trucks) : undefined;
    const lines = entries.map((entry): Line => {
      const { earliest, latest, ready } = entry.load ?? {};
      const why = entry.load && misses?.why(entry.load);
      const { calendar } = this.instance;
      const opens = parseTime(ready) ?? (calendar && timeOf(calendar, earliest ?? 0));
      return { ...this.lineOf(entry), earliest, latest, ready: dateAt(opens), ...why };
    });
    return this.page('missed', lines);
  }

  /** Where trucks end is a line only if that can be worth something. */
  private isShown({ action }: Entry): boolean {
    return action !== 'end' || Boolean(this.instance.endValue?.length);
  }

  private lineOf(entry: Entry): Line {
    const { action, period, from, vehicleClass, count, load, distance, amounts } = entry;
    const { calendar } = this.instance;
    const arrival = entry.arrival > period ? entry.arrival : undefined;
    const dateOf = (at: number | undefined) =>
      calendar && at !== undefined ? dateAt(timeOf(calendar, at)) : undefined;
    const line: Line = {
      ...{ period, date: dateOf(period), action, from, arrival, arrivalDate: dateOf(arrival), vehicleClass, count },
      ...{ load: load?.id, deadline: dateAt(parseTime(load?.deadline)), distance, price: load?.price },
      to: load !== undefined || action === 'empty' ? entry.to : undefined,
      amount: fromCents(centsOf([entry])),
    };
    for (const item of partsOf(entry)) line[item] = fromCents(count * net({ [item]: amounts[item] }));
    return line;
  }

  private page(title: keyof typeof COLUMNS, lines: readonly Line[]): Page {
    const { calendar } = this.instance;
    const isFilled = (column: string): boolean => lines.some((line) => line[column] !== undefined);
    const columns = COLUMNS[title].split(/\s+/).flatMap((word): string[] => {
      if (word === '*') return this.parts.filter(isFilled);
      const column = word.replace('?', '');
      return (word === column && (calendar || !DATES.includes(column))) || isFilled(column) ? [column] : [];
    });
    const cellOf = (cell: Cell | Date): Cell | Date => (typeof cell === 'string' ? nameCell(cell) : cell);
    const all = (format: string, names: readonly string[]) => Object.fromEntries(names.map((name) => [name, format]));
    return {
      title,
      rows: [columns, ...lines.map((line) => columns.map((column) => cellOf(line[column])))],
      formats: {
        ...all(calendar && isDaily(calendar) ? FORMATS.day : FORMATS.time, DATES),
        ...all(FORMATS.time, ['leaves', 'arrives', 'ready', 'deadline']),
        ...all(FORMATS.money, ['amount', 'price', 'revenue', ...this.parts]),
        ...all(FORMATS.measure, ['distance', 'loadedDistance', 'emptyDistance', 'hoursLate', 'percentLoaded']),
      },
    };
  }
}

function fixedLine({ id, from, to, distance, price, ready, delivered }: FixedLoad): Line {
  const [leaves, arrives] = [ready, delivered].map((time) => dateAt(parseTime(time)));
  return { action: 'fixed', load: id, from, to, distance, price, date: leaves, arrivalDate: arrives, leaves, arrives };
}

function identityOf({ name, vehicleClass, label }: Truck): Line {
  return { truck: name, vehicleClass, equipment: label?.equipment, home: label?.home };
}

/** A page's cells as a CSV file spells them. A column of dates keeps one spelling, at midnight too. */
export function spelledOut({ rows, formats = {} }: Page): Cell[][] {
  const lengths = rows[0].map((heading) => formats[String(heading)]?.length);
  return rows.map((row) =>
    row.map((cell, column) =>
      cell instanceof Date ? cell.toISOString().slice(0, lengths[column]).replace('T', ' ') : cell,
    ),
  );
}
