import { InputError, MOST_PROBLEMS } from '../../model/errors.js';
import { columnLetters, type Row } from './grid.js';

export interface Place {
  source: string;
  row?: number;
  column?: number;
  /** The column as a message names it. */
  label?: string;
}

export function placeIn(source: string, header: Row, row: Row, column?: number): Place {
  if (column === undefined) return { source, row: row.number };
  const heading = String(header.cells[column] ?? '')
    .trim()
    .replace(/\s+/g, ' ');
  return { source, row: row.number, column, label: columnLetters(column) + (heading && ` (${heading})`) };
}

export function formatPlace({ source, row, label }: Place): string {
  const within = [row !== undefined && `row ${row}`, label !== undefined && `column ${label}`].filter(Boolean);
  return within.length > 0 ? `${source}: ${within.join(', ')}` : source;
}

/** Gathers what is wrong with a set of tables, so that one run reports it all. */
export class Faults {
  private readonly found = new Map<string, Place & { message: string }>();

  /** `advice` is the error's last line. */
  constructor(private readonly advice?: string) {}

  /** A cell keeps its first fault, since the later ones follow from it. */
  add(place: Place, message: string): void {
    const key = formatPlace(place) + (place.column === undefined ? message : '');
    if (!this.found.has(key)) this.found.set(key, { ...place, message });
    if (this.found.size >= MOST_PROBLEMS) this.throwIfAny();
  }

  throwIfAny(): void {
    if (this.found.size === 0) return;
    const sorted = [...this.found.values()].sort(
      (a, b) =>
        a.source.localeCompare(b.source, 'en') || (a.row ?? 0) - (b.row ?? 0) || (a.column ?? 0) - (b.column ?? 0),
    );
    const problems = sorted.map((fault) => ({ path: [], message: `${formatPlace(fault)}: ${fault.message}` }));
    const error = InputError.of('', problems);
    throw this.advice ? new InputError(`${error.message}\n${this.advice}`, problems) : error;
  }
}
