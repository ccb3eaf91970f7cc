import { InputError, show } from '../../../model/errors.js';
import { DAY, formatTime, MINUTE } from '../../../model/formats/calendar.js';
import type { Point } from '../../../model/great-circle.js';
import { hasDecimals, roundToCent } from '../../../model/money.js';
import { counted } from '../../../model/wording.js';
import type { Place } from '../../tables/faults.js';
import { numbersOf, type Row } from '../../tables/grid.js';
import { warnOfRounding } from '../../tables/numbers.js';
import type { Account } from '../account.js';
import type { Register } from '../register.js';
import { convert, DEFAULTS, type ImportSettings, KM_IN, type Unit } from '../settings.js';
import { isNoName, notNegative, wholeCount } from './cells.js';
import { type Dates, midnightOf } from './dates.js';
import type { Pair } from './distances.js';
import type { OrderField } from './headings.js';
import { withIds, withoutRepeats } from './ids.js';
import type { OrderTable, Qualifiers } from './qualifiers.js';
import { unitIn } from './words.js';

export interface OrderList {
  table: OrderTable;
  dates: Dates<OrderField>;
  qualifiers: Qualifiers;
}

/** A row of the order list. Places and classes are numbers in their registers. */
export interface Order {
  row: Row;
  id: string;
  from: number;
  to: number;
  pickup: number;
  latest: number;
  deadline?: number;
  /** It has been open since before the start, which is now its pickup. */
  isCarriedOver?: boolean;
  /** The id of the truck that it is already given to. */
  truck?: string;
  /** Absent if any class will do. */
  vehicleClass?: number;
  count: number;
  /** It earns the flat sum, and the rate for each unit of its distance. */
  tariff?: { flat: number; rate: number };
  penalty: number;
  distance?: number;
  fromPoint?: Point;
  toPoint?: Point;
}

export interface Registers {
  places: Register;
  classes: Register;
}

/** The times that `--start` and `--end` give. */
export interface Span {
  start?: number;
  end?: number;
}

const ANY_CLASS = /^(any|qualquer|cualquiera)?$/i;

/** What may have to be assumed of a row. */
const NOTES = {
  rated: 'a rate by distance is multiplied by the distance',
  overnight: 'a window that ends before it starts runs overnight',
  endOfDay: 'a deadline without a time is the end of its day',
  stillOpen: 'orders from before the start are left out, though their windows are still open (--keep-open)',
  given: 'orders that --where leaves out do not hold the trucks that they were given to',
};

/** Databases write a new year's day that is decades away for "no limit". */
function isPlaceholder(time: number, pickup: number): boolean {
  return Math.abs(time - pickup) > 3650 * DAY && /-(12-31|01-01)T/.test(new Date(time).toISOString());
}

export function spanOf(settings: ImportSettings, dates: Dates<OrderField>): Span {
  const [start, end] = (['start', 'end'] as const).map((flag) => {
    const text = settings[flag];
    const time = text === undefined ? undefined : dates.timeIn(text.trim());
    if (text === undefined || time !== undefined) return time;
    throw new InputError(`--${flag}: ${show(text)} must be a date, written as 2026-05-31 or "2026-05-31 14:00"`);
  });
  if (start !== undefined && end !== undefined && end <= start) {
    throw new InputError(`--end (${formatTime(end)}) must be after --start (${formatTime(start)})`);
  }
  return { start, end };
}

/** Reads the rows of an order list. Those that cannot be read are left in the table's bad rows. */
export class OrderReader {
  /** The distances of the orders that are left out. A road is no shorter for that. */
  readonly otherRoads: Pair[] = [];
  private readonly rounded: Place[] = [];
  private readonly noted: Record<string, Row[]> = {};

  constructor(
    private readonly list: OrderList,
    private readonly settings: ImportSettings,
    private readonly unit: Unit,
  ) {}

  /** The orders within the span, and those from before it that a truck has been given. */
  read(
    { start = Number.NEGATIVE_INFINITY, end = Number.POSITIVE_INFINITY }: Span,
    { places, classes }: Registers,
  ): Order[] {
    const { table, qualifiers } = this.list;
    const { keepOpen, penalty: usualPenalty = DEFAULTS.penalty } = this.settings;
    const orders: Order[] = [];
    const leftOut = { before: 0, after: 0 };
    // In a row whose cells are shifted, every other complaint would be noise.
    for (const row of table.rows.filter((row) => !table.badRows.has(row))) {
      const truck = (table.has('truck') && table.name(row, 'truck')) || undefined;
      if (table.unwanted.has(row)) {
        if (truck) this.note('given', row);
        this.leaveOut(row);
        continue;
      }
      const times = this.timesIn(row);
      const isOpen = times.pickup < start && times.latest >= start && !truck;
      if (times.pickup >= end || (times.pickup < start && !truck && !(isOpen && keepOpen))) {
        leftOut[times.pickup < start ? 'before' : 'after']++;
        if (isOpen) this.note('stillOpen', row);
        this.leaveOut(row);
        continue;
      }
      const [fromPoint, toPoint] = [table.point(row, 'fromLat', 'fromLon'), table.point(row, 'toLat', 'toLon')];
      const [from, to] = [table.town(row, 'from', fromPoint), table.town(row, 'to', toPoint)];
      const [id, vehicleClass] = [table.name(row, 'id'), table.name(row, 'class')];
      const count = qualifiers.countsTruckloads(row) ? (table.number(row, 'count', wholeCount) ?? 1) : 1;
      const tariff = this.priceIn(row);
      const penalty = this.toCent(table.number(row, 'penalty', notNegative), row, 'penalty') ?? usualPenalty;
      const distance = this.distanceIn(row);
      if (table.badRows.has(row)) continue;
      orders.push({
        row,
        id,
        from: places.mention(from),
        to: places.mention(to),
        pickup: isOpen ? start : times.pickup,
        latest: times.latest,
        deadline: times.deadline,
        isCarriedOver: isOpen,
        truck,
        vehicleClass: ANY_CLASS.test(vehicleClass) ? undefined : classes.mention(vehicleClass),
        count,
        tariff,
        penalty,
        distance,
        fromPoint,
        toPoint,
      });
    }
    table.tally('before --start', leftOut.before);
    table.tally('from --end on', leftOut.after);
    const { account } = table;
    if (leftOut.before > 0) account.assume(`left out ${counted(leftOut.before, 'order')} before ${formatTime(start)}`);
    if (leftOut.after > 0) account.assume(`left out ${counted(leftOut.after, 'order')} on or after ${formatTime(end)}`);
    const distinct = withIds(withoutRepeats(orders, table), table);
    closeEndlessWindows(distinct, account);
    warnOfRounding(this.rounded, account.warn);
    for (const [kind, note] of Object.entries(NOTES)) {
      if (this.noted[kind]) account.assume(`${note}: rows ${numbersOf(this.noted[kind])}`);
    }
    return distinct;
  }

  private note(kind: keyof typeof NOTES, row: Row): void {
    this.noted[kind] ??= [];
    this.noted[kind].push(row);
  }

  private leaveOut(row: Row): void {
    const { table } = this.list;
    const distance = table.has('from') && table.has('to') ? this.distanceIn(row) : undefined;
    const pair = distance ? { from: table.name(row, 'from'), to: table.name(row, 'to'), distance } : undefined;
    if (!table.badRows.delete(row) && pair) this.otherRoads.push(pair);
  }

  private timesIn(row: Row): Pick<Order, 'pickup' | 'latest' | 'deadline'> {
    const { table, dates } = this.list;
    const window = dates.when(row, 'pickup');
    const pickup = window?.opens ?? Number.NaN;
    const midnight = midnightOf(pickup);
    let latest = pickup + (this.settings.window ?? DEFAULTS.window);
    if (window?.isRange) latest = window.closes + (window.isDay ? DAY - MINUTE : 0);
    const last = table.has('latest') ? dates.when(row, 'latest', pickup) : undefined;
    if (last) {
      latest = isPlaceholder(last.closes, pickup) ? Number.POSITIVE_INFINITY : last.closes;
      const hasPickupsDate = table.columnsOf('latest')[0] === table.columnsOf('pickup')[0];
      if (latest < pickup && hasPickupsDate && !last.isDay) latest += DAY;
      // A date without a time does not close the window before it opens.
      else if (latest === midnight) latest = pickup;
      if (latest > midnight + DAY && (hasPickupsDate || table.holdingOf(table.columnsOf('latest')[0]) === 'clock'))
        this.note('overnight', row);
    }
    if (latest < pickup)
      table.refuse(row, 'latest', `${formatTime(latest)} is before the pickup, ${formatTime(pickup)}`);
    const delivery = table.has('delivery') ? dates.when(row, 'delivery', pickup) : undefined;
    if (delivery === undefined || isPlaceholder(delivery.closes, pickup)) return { pickup, latest };
    if (delivery.isDay) this.note('endOfDay', row);
    return { pickup, latest, deadline: delivery.closes + (delivery.isDay ? DAY : 0) };
  }

  private toCent(value: number | undefined, row: Row, field: OrderField): number | undefined {
    if (value && !hasDecimals(value, 2)) this.rounded.push(this.list.table.placeOf(row, field));
    return value && roundToCent(value);
  }

  private priceIn(row: Row): Order['tariff'] {
    const { table, qualifiers } = this.list;
    const terms = table.terms(row, 'price');
    if (terms.length === 0) {
      if (this.settings.rate !== undefined || table.badRows.has(row)) return undefined;
      table.refuse(row, 'price', 'is empty; it must be a number, unless --rate prices the load by its distance');
    }
    let [flat, rate] = [0, 0];
    terms.forEach(({ value, text, isProduct }, index) => {
      const per = isProduct ? undefined : qualifiers.rateIn(row, text, index === 0);
      if (per === undefined) flat += isProduct ? roundToCent(value) : value;
      else rate += per === 'distance' ? value : (value * KM_IN[this.unit]) / KM_IN[per];
    });
    if (rate !== 0) this.note('rated', row);
    return { flat: this.toCent(flat, row, 'price') ?? 0, rate };
  }

  private distanceIn(row: Row): number | undefined {
    const { table, qualifiers } = this.list;
    const { unit } = this;
    const distance = table.number(row, 'distance', notNegative);
    const own = qualifiers.distanceUnitOf(row);
    if (distance === undefined) return undefined;
    if (own !== undefined) return convert(distance, own, unit);
    const [text, code] = [table.text(row, 'distance'), table.text(row, 'distanceUnit')];
    if (!isNoName(code)) table.refuse(row, 'distanceUnit', `${show(code)} must be km, miles or metres`);
    if (/[a-z]/i.test(text) && (unitIn(text) ?? unit) !== unit) {
      table.refuse(row, 'distance', `${show(text)} is not in ${unit}, as the other distances are`);
    }
    return distance;
  }
}

function closeEndlessWindows(orders: Order[], account: Account): void {
  const endless = orders.filter(({ latest }) => latest === Number.POSITIVE_INFINITY);
  if (endless.length === 0) return;
  const last = orders.reduce(
    (time, { pickup, latest }) => Math.max(time, Number.isFinite(latest) ? latest : pickup),
    0,
  );
  for (const order of endless) order.latest = last;
  const rows = numbersOf(endless.map(({ row }) => row));
  account.assume(
    `a latest pickup decades away means no limit, so it is that of the last order, ${formatTime(last)}: rows ${rows}`,
  );
}
