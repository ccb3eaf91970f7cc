import { appendFileSync, existsSync, readFileSync, renameSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError, makeFolder } from '../../io/files.js';
import { formatJson } from '../../io/json.js';
import { validate } from '../../model/formats/validate.js';
import type { Footprint } from '../../sandbox/footprint.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import { doubtAbout, isCrash, type Job } from '../run/job.js';
import type { Outcome, Result, Run } from '../run/run.js';
import { hashOf, hashOfValue } from './hash.js';
import { FILES, footprintPath, LAYOUTS, type Layout } from './layout.js';
import { readLines } from './lines.js';
import { type FolderLock, withFolderLock } from './lock.js';
import { type RunRecord, recordSchema } from './schemas.js';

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
class Footprints {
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

/**
 * The finished runs of a result folder: a line each in a log that only grows, and a file for each plan and instance.
 * It keeps what engines said, not verdicts, so a reused plan passes the checker again. That is also why nothing is
 * flushed to the disk run by run: whatever a power cut spoils is found out, and run again.
 */
export class RunStore {
  /** The engines for which a stored run has stood in. */
  readonly reused = new Set<string>();
  /** For each engine, why `recall` has turned down a run that it had. */
  private readonly doubts = new Map<string, string>();
  private readonly log: string;
  private readonly footprints: Footprints;
  private readonly records = new Map<string, RunRecord>();
  private readonly instancesKept = new Set<string>();

  constructor(
    readonly folder: string,
    readonly lock: FolderLock,
    readonly layout: Layout,
  ) {
    this.log = join(folder, FILES.runs);
    this.footprints = new Footprints(folder, (path, text) => this.write(path, text));
  }

  async open(): Promise<void> {
    const { folder, layout } = this;
    const documents = [layout.instancePath(folder, ''), layout.planPath(folder, ''), footprintPath(folder, '')];
    for (const path of documents) await makeFolder(dirname(path));
    this.append('');
    const { lines, wholeBytes, unterminated } = await readLines(this.log);
    for (const { number, value } of lines) {
      const record = recordSchema.safeParse(value).data;
      if (record) this.records.set(record.runKey, record);
      else if (isNewer(value)) validate(recordSchema, value, `${this.log}, line ${number}`);
    }
    truncateSync(this.log, wholeBytes);
    if (unterminated) this.append('\n');
  }

  /** Whether there is a run under this key that still stands for the engine. Its plan may yet prove spoilt. */
  holds(key: string, engine: string): boolean {
    const record = this.records.get(key);
    if (record === undefined || isCrash(record.outcome)) return false;
    const doubt = this.footprints.doubtAbout(engine, record.footprintHash);
    if (doubt !== undefined) this.doubts.set(engine, doubt);
    return doubt === undefined;
  }

  /** Why runs that it had are made again, an engine a line. */
  explanations(): string[] {
    return [...this.doubts].map(([engine, doubt]) => `running ${engine} again: ${doubt}`);
  }

  /** As a manifest records them. */
  reusedEngines(): string[] | undefined {
    return this.reused.size > 0 ? [...this.reused] : undefined;
  }

  /** What the engine said in the stored run of a job, if that still stands. */
  outcomeOf(job: Job): Outcome | undefined {
    if (!this.holds(job.key, job.task.engine)) return undefined;
    const { outcome, planHash } = this.records.get(job.key) as RunRecord;
    this.keepInstance(job);
    if (outcome.status !== 'plan') return outcome;
    const text = textAt(this.layout.planPath(this.folder, job.key, planHash));
    return hashOf(text) === planHash ? { ...outcome, plan: JSON.parse(text) } : undefined;
  }

  async recall(job: Job): Promise<Run | undefined> {
    const outcome = this.outcomeOf(job);
    return outcome && (await checkOutcomeAside(job.task, outcome)).run;
  }

  /** Figures that the harness works out itself, kept under all that they depend on. One with a `fault` is not kept. */
  async remember<Figures extends { fault?: string }>(inputs: unknown, work: () => Promise<Figures>): Promise<Figures> {
    const key = hashOfValue(inputs);
    const path = join(this.folder, FILES.yardsticks, key);
    const [seal, stored = ''] = textAt(path).split('\n');
    if (seal === hashOf(key + stored)) return JSON.parse(stored);
    const figures = await work();
    if (figures.fault !== undefined) return figures;
    const text = JSON.stringify(figures);
    await makeFolder(dirname(path));
    this.write(path, `${hashOf(key + text)}\n${text}\n`);
    return figures;
  }

  /** The line goes last, so that it never points to a file that is not there. */
  save(job: Job, { footprint, ...outcome }: Outcome, { run, plan }: Result): void {
    this.keepInstance(job);
    const record: RunRecord = { version: 1, runKey: job.key, instance: job.name, engine: run.engine, outcome };
    if (footprint) record.footprintHash = this.footprints.keep(footprint);
    if (outcome.status === 'plan' && plan) {
      const text = formatJson(plan);
      Object.assign(record, { outcome: { ...outcome, plan: undefined }, planHash: hashOf(text) });
      this.write(this.layout.planPath(this.folder, job.key, record.planHash), text);
    } else if (outcome.status === 'plan') {
      const { seconds, timedOut, trace, message = 'malformed plan' } = run;
      record.outcome = { status: 'failed', message, seconds, timedOut, trace };
    }
    this.append(`${JSON.stringify(record)}\n`);
  }

  private keepInstance({ instanceHash, task }: Job): void {
    if (this.instancesKept.has(instanceHash)) return;
    this.instancesKept.add(instanceHash);
    const [path, text] = [this.layout.instancePath(this.folder, instanceHash), this.layout.instanceText(task.instance)];
    if (statSync(path, { throwIfNoEntry: false })?.size !== Buffer.byteLength(text)) this.write(path, text);
  }

  /** Atomic, without write-file-atomic, whose care for signals and owners would be a sixth of a small run's cost. */
  private write(path: string, text: string): void {
    this.guarded(path, () => {
      const draft = join(this.folder, FILES.draft);
      writeFileSync(draft, text);
      renameSync(draft, path);
    });
  }

  append(text: string): void {
    this.guarded(this.log, () => appendFileSync(this.log, text));
  }

  private guarded(path: string, write: () => void): void {
    this.lock.confirm();
    try {
      write();
    } catch (error) {
      throw fileError(path, 'write', error);
    }
  }
}

const textAt = (path: string): string => (existsSync(path) ? readFileSync(path, 'utf8') : '');

function isNewer(record: unknown): boolean {
  return Number((record as { version?: unknown } | undefined)?.version) > 1;
}

export function withRunStore<T>(
  folder: string,
  use: (store: RunStore) => Promise<T>,
  layout: Layout = LAYOUTS.compare,
): Promise<T> {
  return withFolderLock(folder, async (lock) => {
    const store = new RunStore(join(folder, layout.root), lock, layout);
    await store.open();
    return use(store);
  });
}
