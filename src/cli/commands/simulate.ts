import { z } from 'zod';
import { withRunner } from '../../harness/run/runner.js';
import { loadSimulatedCases } from '../../harness/simulate/cases.js';
import { requirePolicy } from '../../harness/simulate/entrant.js';
import { type SimulationOptions, saveDocument, writeSimulation } from '../../harness/simulate/folder.js';
import { gateFailuresOf } from '../../harness/simulate/gate.js';
import { HINDSIGHTS, nameOfRun, type SimulationRow } from '../../harness/simulate/rows.js';
import { simulate as run, type Simulation } from '../../harness/simulate/simulate.js';
import { summariseSimulation } from '../../harness/simulate/summary.js';
import { isOptimal } from '../../harness/simulate/yardsticks.js';
import { withFolderLock } from '../../harness/store/lock.js';
import { RULES } from '../../library/rules.js';
import { InputError } from '../../model/errors.js';
import { validate } from '../../model/formats/validate.js';
import { simulationText } from '../../report/simulation-text.js';
import { parseNumber } from '../../sandbox/spec.js';
import { closeWithReport } from '../closing-report.js';
import { defineCommand, EXIT, type ExitCode, readOptionsOf } from '../command.js';
import { applyConfig, withConfigFlag } from '../config.js';
import { exitCodeOf, noteSome } from '../faults.js';
import { jobsFlag, jsonFlag, listFlag, numberFlag, seedFlag, textFlag } from '../flags.js';
import { note, print, printJson, tallyNoter } from '../output.js';

const MOST_FAULTS_NOTED = 20;

const FLAGS = {
  family: listFlag('family', 'generate instances of this family, such as hub:demand=poisson; may be repeated'),
  count: numberFlag('count', 'instances of each family (default: 1)', RULES.count),
  engine: {
    ...listFlag('engine', 'a policy to run, such as adp:policy=FILE or exec:PATH; may be repeated'),
    default: ['adp', 'rolling', 'myopic'],
  },
  scenarios: {
    ...textFlag('scenarios', 'how many scenarios to draw for each instance, or a JSON or CSV file of them'),
    default: '20',
  },
  hindsight: { ...textFlag('hindsight', `the yardstick: ${HINDSIGHTS.join(', ')}`), default: 'relaxation' },
  seed: seedFlag,
  'time-limit': numberFlag(
    'time-limit',
    'hard limit in seconds for each training, run of a scenario and hindsight (default: 60 for hindsight alone)',
    RULES.timeLimit,
  ),
  'max-gap': numberFlag(
    'max-gap',
    "fail if a policy's mean gap is above this percentage: to optimal if that runs, or else to hindsight",
    RULES.gap,
  ),
  jobs: jobsFlag,
  out: textFlag('out', 'a folder for the results and every plan'),
  json: jsonFlag,
};

/** Counts the runs, and tells of the first faults as they happen, since each may have cost a long wait. */
function progressNotes({ engines, instances = 1, scenarios }: SimulationOptions) {
  const tally = tallyNoter();
  const total = engines.length * instances * scenarios;
  let [done, faults] = [0, 0];
  return {
    // With one instance, training is over before any run, and says nothing of their pace.
    onTrained: () => void (instances === 1 && tally({ done, reused: 0, total })),
    onScenario(rows: readonly SimulationRow[]): void {
      for (const row of rows.filter(({ message }) => message !== '')) {
        if (++faults <= MOST_FAULTS_NOTED) note(`${nameOfRun(row, instances)}: ${row.status}: ${row.message}`);
      }
      done += rows.length;
      tally({ done, reused: 0, total });
      if (done === total && faults > MOST_FAULTS_NOTED) note(`and ${faults - MOST_FAULTS_NOTED} more`);
    },
  };
}

function conclude(options: SimulationOptions, rows: SimulationRow[], json: boolean | undefined): ExitCode {
  const summary = summariseSimulation(rows);
  const gateFailures = gateFailuresOf(summary, options.maxGap);
  if (json) printJson({ version: 1, options, ...summary, gateFailures, rows });
  else print(simulationText(options.instance, summary, rows));
  const late = new Set(rows.filter((row) => row.timedOut && row.objective !== null).map((row) => row.engine));
  noteSome([...late].map((engine) => `warning: the time limit cut ${engine} short, so its figures understate it`));
  noteSome(gateFailures.map((failure) => `gate failed: ${failure}`));
  return gateFailures.length > 0 ? EXIT.checkFailed : exitCodeOf(rows);
}

export const simulate = defineCommand({
  usage: 'simulate [instances..]',
  summary: 'Run policies on common scenarios of uncertain demand, against hindsight or the optimum',
  example: 'haulbench simulate --family hub:demand=poisson --count 10 --engine adp --engine rolling:lookahead=8',
  flags: (parser) =>
    parser
      .positional('instances', { type: 'string', array: true, describe: 'instances, or folders of them' })
      .options(withConfigFlag(FLAGS)),

  async run(typed) {
    const flags = await applyConfig(typed, { ...FLAGS, instances: listFlag('instances', '') });
    const {
      instances: paths = [],
      family: families = [],
      count,
      engine: engines,
      seed,
      timeLimit,
      maxGap,
      jobs,
      out,
    } = flags;
    const hindsight = validate(z.enum(HINDSIGHTS), flags.hindsight, '--hindsight');
    if (paths.length + families.length === 0) throw new InputError('name an instance, or give --family');
    if (count !== undefined && families.length === 0) throw new InputError('--count needs --family');
    if (maxGap !== undefined && hindsight === 'none' && !engines.some(isOptimal)) {
      throw new InputError('--max-gap needs a yardstick: add --engine optimal, or leave out --hindsight none');
    }
    const demand = parseNumber(flags.scenarios) ?? flags.scenarios;
    const cases = await loadSimulatedCases({ paths, families, count: count ?? 1, seed }, demand, readOptionsOf(flags));
    const scenarios = cases[0].scenarios();
    const isSingle = cases.length === 1;
    const options: SimulationOptions = {
      ...(isSingle && paths.length === 1 ? { path: paths[0] } : { paths, families, count, instances: cases.length }),
      instance: isSingle ? cases[0].name : [...paths, ...families].join(' and '),
      ...{ engines, hindsight, seed, timeLimit, maxGap, jobs },
      scenarios: scenarios.length,
      scenarioFile: typeof demand === 'string' ? demand : undefined,
    };

    const simulation: Simulation = { cases, engines, hindsight, timeLimit, ...progressNotes(options) };
    const code = await withRunner(jobs, async (runner) => {
      for (const engine of engines) for (const { instance } of cases) await requirePolicy(runner, engine, instance);
      if (out === undefined) return conclude(options, await run(runner, simulation), flags.json);
      return withFolderLock(out, async (lock) => {
        const rows = await run(runner, { ...simulation, save: (...saved) => saveDocument(out, ...saved) });
        const code = conclude(options, rows, flags.json);
        lock.confirm();
        await writeSimulation(out, options, isSingle ? scenarios : undefined, rows);
        return code;
      });
    });
    await closeWithReport(out);
    return code;
  },
});
