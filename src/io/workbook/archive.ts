import { posix } from 'node:path';
import { unzipSync } from 'fflate';
import { InputError } from '../../model/errors.js';
import { MOST_FILE_BYTES } from '../files.js';
import { elements } from './xml.js';

export interface Link {
  id: string | undefined;
  /** Such as `worksheet`, `chartsheet` or `styles`. */
  kind: string;
  part: string;
}

/** The XML parts of a workbook. Their size is checked first, and each is unpacked only when it is asked for. */
export class Archive {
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
      throw new InputError(
        `${path}: the workbook unpacks to ${unpacked} bytes; the limit is ${MOST_FILE_BYTES / 2 ** 20} MiB`,
      );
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
