// What it takes to join the shards of `compare` or `simulate`: reading them, and holding them to one another.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { listFolder, readBytes, writeAtomically } from '../../io/files.js';
import { readJson } from '../../io/json.js';
import { InputError } from '../../model/errors.js';
import { Agreement } from '../../sandbox/footprint.js';
import { withoutLabel } from '../../sandbox/spec.js';
import type { Outcome } from '../run/run.js';
import { canonicalJson } from '../store/hash.js';
import { FILES, footprintPath, LAYOUTS, type Layout } from '../store/layout.js';
import { readLines } from '../store/lines.js';
import type { Manifest } from '../store/manifest.js';
import { type RunStore, readFootprint } from '../store/run-store.js';
import { type RunRecord, recordSchema } from '../store/schemas.js';
import { byEngine } from './groups.js';
import type { ComparisonOptions, sharedOptions } from './options.js';

import type { Shard } from './shard.js';

/** What the manifests of both commands record. */
export type ShardOptions = Pick<
  ComparisonOptions,
  keyof typeof sharedOptions | 'engines' | 'seed' | 'timeLimit' | 'maxGap' | 'jobs'
>;

export interface StoredRow {
  engine: string;
  runKey: string;
  instanceHash: string;
}

/** A shard's folder, as it was read. */
export interface Part<Options extends ShardOptions = ShardOptions, Row extends StoredRow = StoredRow> extends Shard {
  folder: string;
  manifest: Manifest<Options>;
  rows: Row[];
  /** Undefined if it came without its stored runs. */
  store?: { root: string; layout: Layout; records: Map<string, RunRecord> };
}

/** What merging needs to know of a command. */
export interface Mergeable<Options extends ShardOptions, Row extends StoredRow> {
  command: keyof typeof LAYOUTS;
  /** Refuses a folder that is not finished, or lacks rows. */
  read(folder: string): Promise<{ manifest: Manifest<Options>; rows: Row[] }>;
  /** What its shards must agree on, beyond what both commands ask. */
  termsOf(options: Options): Record<string, unknown>;
  /** A part's rows, worked out again from its stored runs if it has them. */
  judgedAgain(part: Part<Options, Row>): Promise<Row[]>;
}

async function storeOf(folder: string, layout: Layout): Promise<Part['store']> {
  const root = join(folder, layout.root);
  if (!existsSync(join(root, FILES.runs))) return undefined;
  const { lines } = await readLines(join(root, FILES.runs));
  const records = lines.flatMap(({ value }) => recordSchema.safeParse(value).data ?? []);
  return { root, layout, records: new Map(records.map((record) => [record.runKey, record])) };
}

/** All that shards must agree on, under the names that a message gives them. Paths may differ between machines. */
function termsOf({ count, manifest }: Part, own: Record<string, unknown>): Record<string, unknown> {
  const { engines, seed, timeLimit, maxGap, baseline, whole } = manifest.options;
  return {
    'the number of shards': count,
    '--engine': engines,
    '--seed': seed,
    '--time-limit': timeLimit,
    '--max-gap': maxGap,
    'the use of --baseline': baseline !== undefined,
    ...own,
    'the instances': whole?.content,
    ...Object.fromEntries(engines.map((engine, at) => [`the code of ${engine}`, whole?.code[at]])),
  };
}

function notOneComparison(first: string, second: string, term: string): InputError {
  return new InputError(`${first} and ${second} are not of one comparison: they differ in ${term}`);
}

function requireOneWhole(parts: readonly Part[], termsByPart: readonly Record<string, unknown>[]): void {
  const [first] = parts;
  const terms = Object.entries(termsByPart[0]);
  const seen = new Map<number, string>();
  for (const [at, part] of parts.entries()) {
    const own = termsByPart[at];
    const [differing] = terms.find(([term, value]) => canonicalJson(value) !== canonicalJson(own[term])) ?? [];
    if (differing) throw notOneComparison(first.folder, part.folder, differing);
    const twin = seen.get(part.index);
    if (twin) throw new InputError(`shard ${part.index}/${part.count} is repeated: in ${twin} and ${part.folder}`);
    seen.set(part.index, part.folder);
  }
  const missing = Array.from({ length: first.count }, (_, at) => at + 1).filter((index) => !seen.has(index));
  if (missing.length === 0) return;
  const names = missing.slice(0, 20).map((index) => `${index}/${first.count}`);
  throw new InputError(
    `${missing.length} of ${first.count} shards ${missing.length > 1 ? 'are' : 'is'} missing: ${names.join(', ')}`,
  );
}

/** Every shard of one whole, in order. Anything else is refused. */
export async function readParts<Options extends ShardOptions, Row extends StoredRow>(
  kind: Mergeable<Options, Row>,
  folders: readonly string[],
): Promise<Part<Options, Row>[]> {
  const parts: Part<Options, Row>[] = [];
  for (const folder of folders) {
    const { manifest, rows } = await kind.read(folder);
    const { shard, whole } = manifest.options;
    if (!shard || !whole) {
      throw new InputError(`${folder}: not a shard; make the parts with ${kind.command} --shard I/N`);
    }
    parts.push({ folder, manifest, rows, ...shard, store: await storeOf(folder, LAYOUTS[kind.command]) });
  }
  const terms = parts.map((part) => termsOf(part, kind.termsOf(part.manifest.options)));
  requireOneWhole(parts, terms);
  return parts.sort((a, b) => a.index - b.index);
}

/** The options that the whole would have had in one piece. */
export function wholeOptions<Options extends ShardOptions>(parts: readonly Part<Options>[]): Options {
  const machines = new Set(parts.map(({ manifest }) => canonicalJson([manifest.environment, manifest.options.jobs])));
  const reused = [...new Set(parts.flatMap(({ manifest }) => manifest.options.reused ?? []))];
  return {
    ...parts[0].manifest.options,
    ...{ shard: undefined, whole: undefined, gateFailures: undefined },
    mixedMachines: machines.size > 1 || undefined,
    reused: reused.length > 0 ? reused : undefined,
  };
}

/** A manifest knows the imports that can be read from a plug-in's text. The stored runs know what it really loaded. */
export function requireSameFiles(parts: readonly Part[]): void {
  const agreements = new Map(parts[0].manifest.options.engines.map((engine) => [engine, new Agreement<string>()]));
  for (const { folder, rows, store } of parts) {
    if (store === undefined) continue;
    for (const [engine, own] of byEngine(rows)) {
      for (const hash of new Set(own.flatMap(({ runKey }) => store.records.get(runKey)?.footprintHash ?? []))) {
        const footprint = readFootprint(store.root, hash);
        if (!footprint) throw new InputError(`${footprintPath(store.root, hash)}: the file is missing or changed`);
        const other = agreements.get(engine)?.admit(footprint, folder);
        if (other) throw notOneComparison(other.place, folder, `${other.path}, which ${engine} loads`);
      }
    }
  }
}

/** What a row's engine said, still unchecked. `name` is the run's in a message. */
export async function storedOutcome(
  { root, layout, records }: NonNullable<Part['store']>,
  { engine, runKey }: StoredRow,
  name: string,
): Promise<Outcome> {
  const record = records.get(runKey);
  if (record === undefined || withoutLabel(record.engine) !== withoutLabel(engine)) {
    throw new InputError(`${join(root, FILES.runs)}: it lacks the run of ${name}; run the shard again`);
  }
  const { outcome, planHash } = record;
  return outcome.status === 'plan'
    ? { ...outcome, plan: await readJson(layout.planPath(root, runKey, planHash)) }
    : outcome;
}

/** Copies a shard's runs, so that the merged folder can be drawn and resumed like any other. */
export async function copyRuns({ rows, store: from }: Part, to: RunStore): Promise<void> {
  if (from === undefined) return;
  const { root, layout, records } = from;
  const paths = (under: string): string[] =>
    rows.flatMap(({ instanceHash, runKey }) => [
      layout.instancePath(under, instanceHash),
      layout.planPath(under, runKey, records.get(runKey)?.planHash),
    ]);
  const targets = paths(to.folder);
  const copies = new Map(paths(root).map((path, at) => [path, targets[at]]));
  for (const subfolder of [FILES.footprints, FILES.yardsticks].filter((each) => existsSync(join(root, each)))) {
    for (const name of await listFolder(join(root, subfolder)))
      copies.set(join(root, subfolder, name), join(to.folder, subfolder, name));
  }
  for (const [source, target] of copies) if (existsSync(source)) await writeAtomically(target, await readBytes(source));
  for (const key of new Set(rows.map((row) => row.runKey))) to.append(`${JSON.stringify(records.get(key))}\n`);
}
