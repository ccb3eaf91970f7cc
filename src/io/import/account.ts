import type { Warn } from '../read-options.js';

/** How one file was understood. */
export interface FileRead {
  source: string;
  rows: number;
  /** The heading or headings behind each field. */
  columns: Record<string, string>;
  ignored: string[];
}

/** What an import tells its user: all that it read, assumed and doubted. */
export class Account {
  readonly files: FileRead[] = [];
  readonly assumptions: string[] = [];

  constructor(readonly warn: Warn) {}

  assume(assumption: string): void {
    if (!this.assumptions.includes(assumption)) this.assumptions.push(assumption);
  }
}
