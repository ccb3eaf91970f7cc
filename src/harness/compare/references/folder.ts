import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { isFolder, listFolder, readBytes, writeAtomically } from '../../../io/files.js';
import { formatJson, parseJson } from '../../../io/json.js';
import { InputError, show } from '../../../model/errors.js';
import type { Instance } from '../../../model/formats/instance.js';
import { isWithinSolverRange } from '../../../model/formats/limits.js';
import { MOST_CENTS, toCents } from '../../../model/money.js';
import { isReference } from '../../run/run.js';
import { canonicalJson } from '../../store/hash.js';
import { withFileLock } from '../../store/lock.js';
import type { Case, Known } from '../cases.js';
import { byInstance } from '../groups.js';
import type { ComparedRow } from '../judge.js';
import { readStoredInstance, readStoredPlan } from '../read-comparison.js';
import { SUITE_REFERENCES } from '../suites.js';
import { bestOfBoth, type Entry, entryOf, parseEntry, problemHash, provedBoundOf, storedForm } from './entry.js';

export function entryPath(folder: string, instance: Instance): string {
  return join(folder, `${problemHash(instance)}.json`);
}

const bytesIfAny = async (path: string): Promise<Buffer | undefined> =>
  existsSync(path) ? readBytes(path) : undefined;

async function entryIn(bytes: Buffer, path: string, instance: Instance): Promise<Entry> {
  try {
    return await parseEntry(instance, await parseJson(bytes, path), path);
  } catch (error) {
    if (!(error instanceof InputError) || error.message.includes('upgrade haulbench')) throw error;
    throw new InputError(`the reference for ${show(instance.name)} is damaged; restore or delete it\n${error.message}`);
  }
}

async function knownIn(folder: string, instance: Instance): Promise<Known[]> {
  const source = entryPath(folder, instance);
  const bytes = await bytesIfAny(source);
  if (bytes === undefined) return [];
  const entry = await entryIn(bytes, source, instance);
  return [{ source, objective: entry.plan.objective, ...provedBoundOf(entry) }];
}

function together(first: Known, second: Known): Known {
  const bounds = [first.provedBound, second.provedBound].filter((bound) => bound !== null);
  const objective = Math.max(first.objective, second.objective);
  const source = `${first.source} or ${second.source}`;
  if (bounds.some((bound) => bound < objective)) {
    throw new InputError(`${source} is wrong: the plan of one is above the bound of the other`);
  }
  const provedBound = bounds.length > 0 ? Math.min(...bounds) : null;
  const tightest = [first, second].filter((known) => known.provedBound === provedBound);
  return {
    source,
    objective,
    provedBound,
    proof: (tightest.find(({ proof }) => proof === 'checked') ?? tightest[0]).proof,
  };
}

/** The folders that a comparison with these options looks in. */
export function referenceFolders({ suite, references }: { suite?: string; references?: string }): string[] {
  return [suite && SUITE_REFERENCES, references].filter((folder) => folder !== undefined);
}

/** What these folders know of an instance. */
export async function knownOf(instance: Instance, folders: readonly string[]): Promise<Known | undefined> {
  const found = (await Promise.all(folders.map((folder) => knownIn(folder, instance)))).flat();
  return found.length > 0 ? found.reduce(together) : undefined;
}

/** The cases, each with what these folders know of it. */
export async function withReferences(cases: readonly Case[], folders: readonly string[]): Promise<Case[]> {
  for (const folder of folders) {
    if (!(await isFolder(folder))) throw new InputError(`${folder}: references are kept in a folder, not in a file`);
  }
  const informed: Case[] = [];
  for (const entry of cases) informed.push({ ...entry, known: await knownOf(entry.instance, folders) });
  return informed;
}

/**
 * Adds what is better in `offered` to an instance's entry, and says whether anything was. Checking is slow, so it is
 * done outside the lock, and done again if another process wrote meanwhile.
 */
export async function improveEntry(folder: string, instance: Instance, offered: Entry): Promise<boolean> {
  const path = entryPath(folder, instance);
  for (;;) {
    const before = await bytesIfAny(path);
    const kept = before && (await entryIn(before, path, instance));
    const entry = kept ? bestOfBoth(kept, offered) : offered;
    if (canonicalJson(entry) === canonicalJson(kept)) return false;
    const text = formatJson(storedForm(instance, entry));
    await parseEntry(instance, JSON.parse(text), `${path}: cannot be improved`);
    const written = await withFileLock(path, async () => {
      if (String(await bytesIfAny(path)) !== String(before)) return false;
      await writeAtomically(path, text);
      return true;
    });
    if (written) return true;
  }
}

/** Removes the half-written entries of killed processes. Holding an entry's lock shows that its writer is gone. */
async function removeDrafts(folder: string): Promise<void> {
  for (const name of await listFolder(folder)) {
    const [, entry] = /^([0-9a-f]{24}\.json)\.\d{4,10}$/.exec(name) ?? [];
    if (entry) await withFileLock(join(folder, entry), () => rm(join(folder, name), { force: true }));
  }
}

function proofIn(runs: readonly ComparedRow[]): Entry['proof'] {
  const proofs = runs.flatMap(({ engine, provedBound: bound }) =>
    isReference(engine) && bound !== null && toCents(bound) <= MOST_CENTS ? [{ engine, bound }] : [],
  );
  return proofs.sort((a, b) => a.bound - b.bound)[0];
}

/** Improves the references with the runs of a result folder, and counts the entries that changed. */
export async function updateReferences(
  references: string,
  results: string,
  rows: readonly ComparedRow[],
): Promise<number> {
  await removeDrafts(references);
  let improved = 0;
  for (const runs of byInstance(rows).values()) {
    // A person must decide what to do with a reference that was proved wrong.
    if (runs.some((row) => row.contradiction)) continue;
    const instance = await readStoredInstance(results, runs[0]);
    const offers: Entry[] = [];
    for (const row of runs) {
      const stored = await readStoredPlan(results, row, instance);
      if (stored) offers.push(entryOf(row.engine, stored.plan, stored.verdict.certifiedBound));
    }
    if (offers.length === 0) continue;
    const proof = isWithinSolverRange(instance) ? proofIn(runs) : undefined;
    if (await improveEntry(references, instance, { ...offers.reduce(bestOfBoth), proof })) improved++;
  }
  return improved;
}
