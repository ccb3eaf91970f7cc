import { existsSync } from 'node:fs';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { checkOutcomeAside } from '../run/check-aside.js';
import type { Outcome } from '../run/run.js';
import { nameOf } from './gate.js';
import { byInstance } from './groups.js';
import type { ComparedRow } from './judge.js';
import { type ComparisonOptions, requireFinished } from './options.js';
import { type Mergeable, type Part, storedOutcome } from './parts.js';
import {
  changedPlan,
  judgeTogether,
  knownInRows,
  readComparison,
  readStoredInstance,
  type StoredComparison,
} from './read-comparison.js';
import { knownOf, referenceFolders } from './references/folder.js';
import { collected, shareOf } from './shard.js';

type ComparisonPart = Part<ComparisonOptions, ComparedRow>;

async function read(folder: string): Promise<StoredComparison> {
  const { manifest, rows } = await readComparison(folder);
  requireFinished(folder, manifest.options);
  const { shard, whole, engines, repeats = 1 } = manifest.options;
  const instances = shard && whole && shareOf(Array.from({ length: whole.instances }), shard).length;
  const expected = instances === undefined ? rows.length : instances * engines.length * repeats;
  if (rows.length === expected) return { manifest, rows };
  throw new InputError(`${folder}: the shard holds ${rows.length} of its ${expected} runs`);
}

/** A row's run, made again from what its engine said. */
async function checkedAgain(
  folder: string,
  row: ComparedRow,
  instance: Instance,
  outcome: Outcome,
): Promise<ComparedRow> {
  const { instance: name, group, options, source, engine, seed, repeat, instanceHash, runKey } = row;
  const { run } = await checkOutcomeAside({ instance, engine, seed, timeLimit: null }, outcome);
  if (run.objective !== row.objective) throw changedPlan(folder, row);
  const unjudged = {
    reference: null,
    referenceKind: 'none',
    gapPercent: null,
    bestKnown: null,
    gapToBestPercent: null,
  } as const;
  return { ...run, ...unjudged, instance: name, group, options, source, repeat, instanceHash, runKey };
}

/**
 * A part with every verdict and gap worked out again: from its stored runs and the references, where they are at hand,
 * and otherwise from its rows' other figures.
 */
async function judgedAgain(part: ComparisonPart): Promise<ComparedRow[]> {
  const { folder, manifest, store } = part;
  const references = referenceFolders(manifest.options);
  const rows: ComparedRow[] = [];
  for (const stored of byInstance(part.rows).values()) {
    let [runs, known] = [stored, references.length > 0 ? knownInRows(stored) : undefined];
    if (store) {
      const instance = await readStoredInstance(folder, stored[0]);
      runs = [];
      for (const row of stored)
        runs.push(await checkedAgain(folder, row, instance, await storedOutcome(store, row, nameOf(row))));
      if (references.every(existsSync)) known = await knownOf(instance, references);
    }
    rows.push(...judgeTogether(runs, known));
  }
  return rows;
}

export const COMPARISONS: Mergeable<ComparisonOptions, ComparedRow> = {
  command: 'compare',
  read,
  termsOf: ({ repeats = 1, maxMeanGap, references }) => ({
    '--repeats': repeats,
    '--max-mean-gap': maxMeanGap,
    'the use of --references': references !== undefined,
  }),
  judgedAgain,
};

/** In the order of a comparison in one piece. */
export function joinComparedRows(parts: readonly ComparisonPart[]): ComparedRow[] {
  return collected(parts.map(({ rows }) => [...byInstance(rows).values()])).flat();
}
