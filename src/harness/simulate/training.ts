import type { SavedPolicy } from '../../engines/adp/policy/saved-policy.js';
import { type Budget, type Start, type Trained, trainPolicy } from '../../engines/adp/policy/train-policy.js';
import { MOST_FILE_BYTES, writeAtomically } from '../../io/files.js';
import { formatJson } from '../../io/json.js';
import { InputError } from '../../model/errors.js';
import type { CallContext, Ending, Pool } from '../../sandbox/pool.js';
import { waitFor } from '../../sandbox/waits.js';

/** Training takes at least this many times as long as its checkpoints. */
const WORK_PER_CHECKPOINT = 20;

interface Order extends Omit<Budget, 'deadline'> {
  start: Start;
}

/** Runs in a process of the pool. */
export function trainInPool({ start, ...budget }: Order, { deadline, report }: CallContext<SavedPolicy>): Trained {
  let due = Date.now() + waitFor('checkpoint');
  return trainPolicy(start, { ...budget, deadline }, (save) => {
    const now = Date.now();
    if (now < due) return;
    report(save());
    due = Date.now() + Math.max(waitFor('checkpoint'), WORK_PER_CHECKPOINT * (Date.now() - now));
  });
}

async function writeSavedPolicy(path: string, policy: SavedPolicy): Promise<void> {
  const bytes = Buffer.from(formatJson(policy));
  if (bytes.length > MOST_FILE_BYTES) {
    throw new InputError(`${path}: the policy is too large to be read back; use fewer periods, lanes or loads`);
  }
  await writeAtomically(path, bytes);
}

/** Trains under the hard time limit, and writes the policy to `path` every few seconds and at the end. */
export async function trainInto(
  path: string,
  pool: Pool,
  order: Order,
  timeLimit: number | null,
  onCheckpoint?: (policy: SavedPolicy) => void,
): Promise<Ending<Trained>> {
  let kept = Promise.resolve();
  let fail: (error: unknown) => void;
  // A file that cannot be written is reported at once, not after an hour's training.
  const failure = new Promise<never>((_, reject) => {
    fail = reject;
  });
  const call = { module: 'harness/simulate/training.js', name: 'trainInPool', input: order, timeLimit };
  const training = pool.call<Trained, SavedPolicy>(call, (policy) => {
    kept = kept.then(() => writeSavedPolicy(path, policy)).then(() => onCheckpoint?.(policy));
    kept.catch(fail);
  });
  const ending = await Promise.race([training, failure]);
  await kept;
  if (ending.status === 'done') await writeSavedPolicy(path, ending.value.policy);
  return ending;
}
