import { show } from '../../../model/errors.js';
import { DAY } from '../../../model/formats/calendar.js';
import { groupBy } from '../../../model/group-by.js';
import { counted, firstFew } from '../../../model/wording.js';
import { numbersOf, type Row, type Value } from '../../tables/grid.js';
import { currencyIn } from '../../tables/numbers.js';
import { nameKey } from '../register.js';
import { codesIn, isNoName, numberOf, textOf } from './cells.js';
import { spelledFlag } from './columns.js';
import type { ExportTable } from './export-table.js';
import { ENDS, type OrderField, STARTS, type TruckField } from './headings.js';
import type { Order } from './orders.js';
import type { OrderTable } from './qualifiers.js';
import { wordsOf } from './words.js';

/** What tells that a row of orders, or of trucks, should not be there. */
interface Standing {
  flag: string;
  noun: string;
  /** What is done with every row. */
  fate: string;
  /** A cell of any column that strikes its row out. */
  struck: RegExp;
}

const ORDERS: Standing = {
  flag: '--where',
  noun: 'order',
  fate: 'every row is a load',
  struck:
    /^\s*(cancell?ed|cancelad[oa]|anulad[oa]|annul[ée]e?|storniert|void(ed)?|rejected|declined|deleted|expired)\b.{0,30}$/i,
};
const TRUCKS: Standing = {
  flag: '--fleet-where',
  noun: 'truck',
  fate: 'every truck is dispatched',
  struck:
    /\b(sold|out of service|oos|(in (the )?|^)(shop|repair|maintenance)|inactive|unavailable|retired|wrecked|broken down|vendid[oa]|inativo|(em )?manuten[cç][aã]o|oficina|taller|fuera de servicio)\b/i,
};

const STATUS_HEADING =
  /status|situa[ct]|\b(stage|phase|zustand|cancel\w*|void\w*|deleted|(in)?active|ativo|activo|available|in service)\b/;
const STATUS =
  /^(open|available|booked|covered|pending|planned|assigned|dispatched|in transit|delivered|completed?|closed|quoted?|on hold|active)$/i;
const STRUCK_CODE = /^(can|cxl|canc|cncl|down)$/i;
const STATE_HEADING = /state|provinc|\b(st|uf|estado|country|pais|land|region|county)\b/;
const COUNT_HEADING =
  /\b(truck ?loads|loads|trucks|vehicles|trailers|trips|ftls|viagens|viajes|cargas|caminhoes|camiones|anzahl)\b|\b(truck|load|vehicle|unit|fleet) (count|qty|size)\b/;
const PART_LOAD = /^(partial|ltl|part load|fracionad[oa])$/i;
/** Such as 1042, TRK-204 or ABC1D23. */
const PLATE = /^(?=(\D*\d){3})[A-Z]{0,4}[- #]?\d[\dA-Z-]*$/;

/** A column that no field uses. */
interface Ignored {
  column: number;
  heading: string;
  words: string;
  /** Among the rows that are kept. */
  codes: Map<string, Row[]>;
}

/** The rows that are kept of a table, and the columns that are not. */
interface Kept<Field extends string> {
  table: ExportTable<Field>;
  rows: readonly Row[];
  ignored: Ignored[];
}

function keptOf<Field extends string>(table: ExportTable<Field>, rows: readonly Row[]): Kept<Field> {
  const ignored = table.unusedColumns().map((column) => {
    const heading = table.nameOf(column);
    return { column, heading, words: wordsOf(heading), codes: codesIn(rows, column) };
  });
  return { table, rows, ignored };
}

const listed = (codes: Map<string, Row[]>): string =>
  firstFew([...codes].map(([code, [first]]) => `${code} in row ${first.number}`));

function warnOfStatuses<Field extends string>({ table, rows, ignored }: Kept<Field>, standing: Standing): void {
  const { flag, noun, fate, struck } = standing;
  for (const { column, heading, words, codes } of ignored) {
    const values = [...codes.keys()];
    const isStatus =
      table.holdingOf(column) !== 'date' &&
      (STATUS_HEADING.test(words) || values.filter((code) => STATUS.test(code)).length > 1);
    const isStruck = (text: string): boolean => struck.test(text) || (isStatus && STRUCK_CODE.test(text));
    const out = rows.filter(({ cells }) => typeof cells[column] === 'string' && isStruck(cells[column]));
    const isTicked = /cancel|void|deleted/.test(words) && values.some((code) => !/^(no?|false|0)$/i.test(code));
    if (out.length > 0) {
      const code = textOf(out[0].cells[column]);
      const word = noun === 'order' && /^(can|cxl|void)/i.test(code) ? 'cancelled' : show(code);
      const advice = `${spelledFlag(flag, `${heading}!=${code}`)} leaves such rows out`;
      const doubt = `${show(heading)} calls ${counted(out.length, noun)} ${word}, but ${fate}`;
      table.warn(`${doubt}: rows ${numbersOf(out)}; ${advice}`);
    } else if (isStatus && !table.filteredColumns.has(column) && (codes.size > 1 || isTicked)) {
      table.warn(`${show(heading)} looks like a status (${listed(codes)}), but ${fate}; ${flag} chooses among them`);
    }
  }
}

function warnOfCounts<Field extends string>({ table, rows, ignored }: Kept<Field | 'count'>, { noun }: Standing): void {
  if (table.has('count') || table.wanted.isNamed('count')) return;
  for (const { column, heading, words } of ignored) {
    const isPlain = noun === 'truck' && /\b(count|qty|quantity|units|number of|how many|size)\b/.test(words);
    if (!(isPlain || COUNT_HEADING.test(words)) || table.holdingOf(column) !== 'number') continue;
    const several = rows.filter(({ cells }) => (numberOf(cells[column], 'point') ?? 1) !== 1);
    const doubt = `${show(heading)} looks like a count, but each row is taken as one`;
    const advice = `${spelledFlag(table.wanted.flag ?? '', `count=${heading}`)} reads it`;
    if (several.length > 0) table.warn(`${doubt}: rows ${numbersOf(several)}; ${advice}`);
  }
}

function warnOfCurrencies({ table, rows, ignored }: Kept<OrderField>): void {
  if (!table.has('price')) return;
  const doubt = 'the prices have several currencies, and none is converted';
  const signOf = (cell: Value): string => (typeof cell === 'number' ? '' : (currencyIn(String(cell)) ?? ''));
  const signs = new Map(
    table.columnsOf('price').flatMap((column) => [...groupBy(rows, ({ cells }) => signOf(cells[column]))]),
  );
  signs.delete('');
  if (signs.size > 1) table.warn(`${doubt}: ${listed(signs)}`);
  for (const { heading, words, codes } of ignored) {
    const names = [...new Set([...codes.keys()].map((code) => code.toUpperCase()))].filter((name) => !isNoName(name));
    const isHeaded = /currenc|\b(curr?|ccy|moeda|moneda|wahrung|devise)\b/.test(words);
    if (names.length > 1 && (isHeaded || names.every((name) => currencyIn(name) === name))) {
      table.warn(`${doubt}: ${listed(codes)}, under ${show(heading)}; --where keeps one`);
    }
  }
}

function warnOfPartLoadsAndZones({ table, ignored }: Kept<OrderField>): void {
  for (const { heading, words, codes } of ignored.filter(({ column }) => !table.filteredColumns.has(column))) {
    const parts = [...codes].flatMap(([code, rows]) => (PART_LOAD.test(code) ? rows : []));
    if (parts.length > 0) {
      table.warn(`${show(heading)} tells of part loads, but each is taken to fill a truck: rows ${numbersOf(parts)}`);
    }
    if (codes.size > 1 && /time ?zone|\btz\b|\bfuso\b/.test(words)) {
      table.warn(`${show(heading)} has several zones (${listed(codes)}), but all times are taken on one clock`);
    }
  }
}

/** An ignored state matters where it tells apart two towns of one name. */
function warnOfStates({ table, rows, ignored }: Kept<OrderField>): void {
  const states = ignored.filter(({ words }) => STATE_HEADING.test(words));
  // "Origin state" goes with "Destination state", and not with "Destination country".
  for (const columns of groupBy(states, ({ words }) => STATE_HEADING.exec(words)?.[0]).values()) {
    const seen = new Map<string, { state: string; row: Row }>();
    const split = new Map<string, string>();
    const advice: string[] = [];
    for (const { column, words } of columns) {
      const follows = (side: OrderField): boolean => table.columnsOf(side).includes(column - 1);
      const side = ENDS.test(words) ? 'to' : STARTS.test(words) ? 'from' : (['from', 'to'] as const).find(follows);
      if (side === undefined || !table.has(side)) continue;
      const parts = [...table.columnsOf(side), column].map((part) => table.nameOf(part));
      advice.push(spelledFlag('--column', `${side}=${parts.join('+')}`));
      for (const row of rows) {
        const [town, state] = [table.name(row, side), textOf(row.cells[column])];
        const first = seen.get(nameKey(town));
        if (state === '' || split.has(town)) continue;
        if (first === undefined) seen.set(nameKey(town), { state, row });
        else if (nameKey(first.state) !== nameKey(state)) {
          const both = `in ${first.state} in row ${first.row.number}, and in ${state} in row ${row.number}`;
          split.set(town, `${show(town)} is ${both}`);
        }
      }
    }
    const towns = firstFew([...split.values()], 3);
    if (split.size > 0) table.warn(`${towns}, but is taken as one place; ${advice.join(' ')} keeps such towns apart`);
  }
}

function warnOfPlates({ table, rows }: Kept<OrderField>): void {
  if (table.wanted.isNamed('class')) return;
  const names = [...new Set(rows.map((row) => table.text(row, 'class')))].filter(Boolean);
  if (names.length < 2 || !names.every((name) => PLATE.test(name))) return;
  const column = `${show(table.headingOf('class'))} is read as the class`;
  table.warn(`${column}, but ${firstFew(names.map(show))} look like single vehicles; "--column class=" ignores it`);
}

/** A time of day that is ignored beside a date that has none. */
function warnOfClocks({ table, ignored }: Kept<OrderField>): void {
  const [date] = table.columnsOf('pickup');
  const isOfPickup = ({ column, words }: Ignored): boolean =>
    !ENDS.test(words) && (column === date + 1 || STARTS.test(words) || /window|appt/.test(words));
  const found = ignored.filter(isOfPickup).find(({ column }) => table.holdingOf(column) === 'clock');
  if (found === undefined) return;
  const advice = spelledFlag('--column', `pickup=${table.nameOf(date)}+${found.heading}`);
  table.warn(`${show(found.heading)} holds times of day, but every pickup is at midnight; ${advice} reads it`);
}

/** Columns that look like a field that has none, though their headings are not sure enough to take them unasked. */
export function overlookedFields(table: OrderTable, readsDeadlines: boolean): string[] {
  return (['latest', 'class', ...(readsDeadlines ? ['delivery' as const] : [])] as const).flatMap((field) => {
    const hint = table.lacks(field) && !table.wanted.isNamed(field) && table.hint(field);
    return hint ? `a column looks like ${field}; ${hint} reads it, and "--column ${field}=" ignores it` : [];
  });
}

/** An ignored column must not change the meaning of a used one, so each that might is warned of. */
export function doubtOrders(table: OrderTable, orders: readonly Order[], readsDeadlines: boolean): void {
  const rows = orders.map(({ row }) => row);
  const kept = keptOf(table, rows);
  warnOfCurrencies(kept);
  warnOfPlates(kept);
  warnOfStates(kept);
  warnOfPartLoadsAndZones(kept);
  warnOfStatuses(kept, ORDERS);
  warnOfCounts(kept, ORDERS);
  if (orders.every(({ pickup }) => pickup % DAY === 0)) warnOfClocks(kept);
  for (const doubt of overlookedFields(table, readsDeadlines)) table.warn(doubt);
}

export function doubtTrucks(table: ExportTable<TruckField>, rows: readonly Row[]): void {
  const kept = keptOf(table, rows);
  warnOfStatuses(kept, TRUCKS);
  warnOfCounts(kept, TRUCKS);
}
