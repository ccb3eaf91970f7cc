import type { UncertainInstance } from '../../../model/formats/instance.js';
import { realise } from '../../../model/uncertain/scenario.js';
import type { Pool } from '../../../sandbox/pool.js';
import { checkOutcome } from '../../run/run.js';
import { Entrant } from '../../simulate/entrant.js';
import { GRACE_SECONDS, LEAST_PATIENCE_SECONDS } from '../subject.js';
import { scenariosFor } from './cases.js';
import type { Meeting } from './properties.js';

/** The policy under test, run just as `simulate` runs it. */
export class PolicySubject {
  /** While a hang is being shrunk, a run that takes several times the slowest good one counts as hanging. */
  impatient = false;
  private slowest = 0;

  constructor(
    private readonly pool: Pool,
    readonly engine: string,
    private readonly seed: number,
    private readonly timeLimit: number,
  ) {}

  /** Its runs of the instance's scenarios, up to the first without a plan. The last is after a training of its own. */
  async meet(instance: UncertainInstance): Promise<Meeting[]> {
    const { pool, engine, seed, timeLimit } = this;
    const haste = this.impatient ? Math.max(LEAST_PATIENCE_SECONDS, 3 * this.slowest) : Number.POSITIVE_INFINITY;
    const control = { patience: Math.min(haste, timeLimit + GRACE_SECONDS) };
    const scenarios = scenariosFor(instance, seed);
    const meetings: Meeting[] = [];
    let entrant: Entrant | undefined;
    for (const [index, scenario] of scenarios.entries()) {
      if (entrant === undefined || index === scenarios.length - 1) {
        entrant = await Entrant.train(pool, { instance, engine, seed }, timeLimit, control);
      }
      const played = await entrant.meet(scenario, control);
      const hung = played.status === 'failed' && played.timedOut;
      if (!hung) this.slowest = Math.max(this.slowest, played.seconds, entrant.training.seconds);
      const task = { instance: realise(instance, scenario), engine, seed, timeLimit };
      meetings.push({ ...checkOutcome(task, played), hung, scenario });
      if (played.status !== 'plan') break;
    }
    return meetings;
  }

  /** Ends its processes, and with them whatever it remembers. */
  forget(): Promise<void> {
    return this.pool.discard(this.engine);
  }
}
