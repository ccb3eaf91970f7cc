import { readFileSync } from 'node:fs';
import type { Footprint } from '../../sandbox/footprint.js';
import { doubtAbout } from '../run/reuse.js';
import { hashOf } from './hash.js';
import { footprintPath } from './layout.js';

/** Undefined if it is missing or spoilt. */
export function readFootprint(folder: string, hash: string | undefined): Footprint | undefined {
  if (hash === undefined) return undefined;
  try {
    const text = readFileSync(footprintPath(folder, hash), 'utf8');
    return hashOf(text) === hash ? JSON.parse(text) : undefined;
  } catch {
    return undefined;
  }
}

/** The lists of files that stored runs loaded. Thousands of runs share one, so each is written and checked once. */
export class Footprints {
  private readonly hashes = new WeakMap<Footprint, string>();
  private readonly written = new Set<string>();
  private readonly doubts = new Map<string, string | undefined>();

  constructor(
    private readonly folder: string,
    private readonly write: (path: string, text: string) => void,
  ) {}

  /** Gives the hash that names it. */
  keep(footprint: Footprint): string {
    const known = this.hashes.get(footprint);
    if (known !== undefined) return known;
    const text = JSON.stringify(footprint);
    const hash = hashOf(text);
    if (!this.written.has(hash)) this.write(footprintPath(this.folder, hash), text);
    this.written.add(hash);
    this.hashes.set(footprint, hash);
    return hash;
  }

  doubtAbout(engine: string, hash: string | undefined): string | undefined {
    const key = `${hash} ${engine}`;
    if (!this.doubts.has(key)) this.doubts.set(key, doubtAbout(engine, readFootprint(this.folder, hash)));
    return this.doubts.get(key);
  }
}
