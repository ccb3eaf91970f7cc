import { InputError } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import type { Scenario } from '../../model/uncertain/scenario.js';
import type { Footprint } from '../../sandbox/footprint.js';
import type { Call, Control, Ending, Pool } from '../../sandbox/pool.js';
import { parseSpec } from '../../sandbox/spec.js';
import { LOAD_SECONDS } from '../../sandbox/stopwatch.js';
import { footprintOf } from '../run/runner.js';
import type { Entry, Played, Training } from './tasks.js';

type Tasks = typeof import('./tasks.js');

/** Calls a function of `tasks.ts` in one of the pool's processes. */
export function callTask<Name extends keyof Tasks>(
  pool: Pool,
  name: Name,
  input: Parameters<Tasks[Name]>[0],
  terms: Pick<Call, 'timeLimit' | 'owner'>,
  control?: Control,
): Promise<Ending<Awaited<ReturnType<Tasks[Name]>>>> {
  return pool.call({ module: 'harness/simulate/tasks.js', name, input, ...terms }, undefined, control);
}

/** Refuses a bad spec, or one that does not suit the instance, before anything is trained or written. Returns warnings. */
export async function requirePolicy(pool: Pool, engine: string, instance?: UncertainInstance): Promise<string[]> {
  const ending = await callTask(pool, 'describe', { engine, instance }, { timeLimit: LOAD_SECONDS, owner: engine });
  if (ending.status === 'done') return ending.value;
  const { status, message } = ending;
  throw new InputError(status === 'refused' ? message : `${engine}: cannot load the engine: ${message}`);
}

/** Whether a spec names a module with a `policy` and no `solve`. */
export async function isOnlyPolicy(pool: Pool, engine: string): Promise<boolean> {
  const { kind, name } = parseSpec(engine);
  if (kind !== 'module') return false;
  const ending = await callTask(pool, 'isOnlyPolicy', name, { timeLimit: LOAD_SECONDS, owner: engine });
  return ending.status === 'done' && ending.value;
}

/** A policy that has been trained on an instance, or has failed to be. It runs in the pool's processes. */
export class Entrant {
  private readonly trainedWith: Footprint | undefined;

  private constructor(
    private readonly pool: Pool,
    readonly entry: Entry,
    private readonly timeLimit: number | null,
    readonly training: Ending<Training>,
  ) {
    // A program is not started until it meets a scenario.
    this.trainedWith = parseSpec(entry.engine).kind === 'executable' ? undefined : training.recorder?.footprint();
  }

  /** The time limit holds for the training, and for each scenario. */
  static async train(pool: Pool, entry: Entry, timeLimit: number | null, control?: Control): Promise<Entrant> {
    const training = await callTask(pool, 'train', entry, { timeLimit, owner: entry.engine }, control);
    return new Entrant(pool, entry, timeLimit, training);
  }

  /** Undefined if training failed or declined. */
  get learned(): unknown {
    const { training } = this;
    return training.status === 'done' && 'learned' in training.value ? training.value.learned : undefined;
  }

  /** The outcome's footprint includes what training loaded, which may have been in another process. */
  async meet(scenario: Scenario, control?: Control): Promise<Played> {
    const { entry, training, timeLimit, trainedWith } = this;
    const trained = { trainingSeconds: training.seconds, footprint: trainedWith };
    const without = (status: 'failed' | 'skipped', message: string, timedOut = false): Played => {
      return { status, message, seconds: 0, timedOut, trace: [], ...trained };
    };
    if (training.status !== 'done')
      return without('failed', `training: ${training.message}`, training.status === 'ended');
    if ('declined' in training.value) return without('skipped', training.value.declined);
    const input = { ...entry, learned: training.value.learned, scenario, timeLimit };
    const begun = Date.now();
    const ending = await callTask(this.pool, 'meet', input, { timeLimit, owner: entry.engine }, control);
    const played: Played =
      ending.status === 'done'
        ? { ...ending.value, ...trained, timedOut: ending.value.timedOut || training.value.timedOut }
        : without('failed', ending.message, ending.status === 'ended');
    const own = footprintOf(ending, played, begun);
    if (own === undefined) return played;
    const unseen = own.unseen ?? trainedWith?.unseen;
    return { ...played, footprint: { ...own, files: { ...own.files, ...trainedWith?.files }, unseen } };
  }
}
