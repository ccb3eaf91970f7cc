import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { InputError, messageOf, show } from '../../model/errors.js';
import { FILE_LIMIT, MOST_FILE_BYTES } from '../files.js';
import type { Warn } from '../read-options.js';
import { tooMany } from '../size.js';
import type { Grid } from '../tables/grid.js';
import { type Calculation, rowsAsShown } from './as-shown.js';
import { readStruck, readStyles, type Shared } from './cell.js';
import { readSheet } from './sheet.js';
import { elements, isSet, RichText, scan } from './xml.js';

interface Link {
  id: string | undefined;
  /** Such as `worksheet`, `chartsheet` or `styles`. */
  kind: string;
  part: string;
}

/** The XML parts of a workbook. Their size is checked first, and each is unpacked only when it is asked for. */
class Archive {
  /** A part's name is the same in any letter case. */
  private readonly names = new Map<string, string>();

  constructor(
    private readonly bytes: Buffer,
    path: string,
  ) {
    let unpacked = 0;
    unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (/\.(xml|rels)$/i.test(name)) {
          this.names.set(name.toLowerCase().replaceAll('\\', '/'), name);
          unpacked += originalSize;
        }
        return false;
      },
    });
    if (unpacked > MOST_FILE_BYTES) {
      throw new InputError(`${path}: the workbook unpacks to ${unpacked} bytes; the limit is ${FILE_LIMIT}`);
    }
  }

  has(part: string): boolean {
    return this.names.has(part.toLowerCase());
  }

  read(part: string): string {
    const stored = this.names.get(part.toLowerCase());
    if (stored === undefined) throw new Error(`it has no ${part}`);
    return new TextDecoder().decode(unzipSync(this.bytes, { filter: ({ name }) => name === stored })[stored]);
  }

  /** The parts that a part refers to; for the empty name, those of the archive itself. */
  linksOf(part: string): Link[] {
    const { dir, base } = posix.parse(part);
    const list = posix.join(dir, '_rels', `${base}.rels`);
    if (!this.has(list)) return [];
    return elements(this.read(list), 'Relationship').map(({ Id, Type = '', Target = '' }) => ({
      id: Id,
      kind: posix.basename(Type),
      part: posix.resolve('/', dir, Target).slice(1),
    }));
  }
}

const MOST_SHEETS = 1000;

/** A sheet of cells. It is parsed only if it is read, so a fault in another does no harm. */
export interface Sheet {
  title: string;
  source: string;
  isEmpty(): boolean;
  read(warn: Warn): Grid;
}

function orInvalid<T>(source: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${source}: not a valid .xlsx workbook: ${messageOf(error)}`);
  }
}

function readStrings(xml: string): string[] {
  const [strings, runs] = [[] as string[], new RichText()];
  scan(xml, { close: (tag, text) => (tag === 'si' ? strings.push(runs.take()) : runs.close(tag, text)) });
  return strings;
}

function calculationOf(book: string): Calculation {
  const [settings] = elements(book, 'calcPr');
  if (settings === undefined) return 'unknown';
  if (isSet(settings.fullCalcOnLoad)) return 'pending';
  return settings.calcMode === 'manual' ? 'manual' : 'done';
}

function sheetsIn(archive: Archive, path: string): Sheet[] {
  const main = archive.linksOf('').find(({ kind }) => kind === 'officeDocument')?.part ?? 'xl/workbook.xml';
  const [book, links] = [archive.read(main), archive.linksOf(main)];
  const optional = <T>(wanted: string, read: (xml: string) => T[]): T[] => {
    const part = links.find(({ kind }) => kind === wanted)?.part ?? `xl/${wanted}.xml`;
    return archive.has(part) ? read(archive.read(part)) : [];
  };
  const shared: Shared = {
    strings: optional('sharedStrings', readStrings),
    styles: optional('styles', readStyles),
    struck: new Set(optional('styles', readStruck)),
    is1904: elements(book, 'workbookPr').some(({ date1904 }) => isSet(date1904)),
  };
  const calculation = calculationOf(book);

  const sheets = elements(book, 'sheet');
  if (sheets.length > MOST_SHEETS) throw tooMany(path, 'the workbook', 'sheets', MOST_SHEETS);
  return sheets.flatMap(({ name: title = '', state = 'visible', id }): Sheet[] => {
    const link = links.find((link) => link.id === id);
    if (link === undefined) throw new Error(`the sheet ${show(title)} is missing`);
    if (link.kind !== 'worksheet') return [];
    const source = `${path}, sheet ${show(title)}`;
    const read = (warn: Warn): Grid => {
      if (state !== 'visible') warn(`${source}: the sheet is hidden, and is read all the same`);
      const contents = readSheet(archive.read(link.part), shared, source);
      return { source, rows: rowsAsShown(contents, calculation, (message) => warn(`${source}: ${message}`)) };
    };
    const isEmpty = (): boolean => !/<(\w+:)?(v|f|is)[\s>]/.test(orInvalid(source, () => archive.read(link.part)));
    return [{ title, source, isEmpty, read: (warn) => orInvalid(source, () => read(warn)) }];
  });
}

/** The sheets of an .xlsx workbook, without those that hold only a chart. */
export function openWorkbook(bytes: Buffer, path: string): Sheet[] {
  return orInvalid(path, () => sheetsIn(new Archive(bytes, path), path));
}
