import { z } from 'zod';
import { withRunner } from '../../harness/run/runner.js';
import { saveDocument, writeSimulation } from '../../harness/simulate/folder.js';
import { HINDSIGHTS, type SimulationRow } from '../../harness/simulate/rows.js';
import { requirePolicies, simulate as run, type Simulation } from '../../harness/simulate/simulate.js';
import { summariseSimulation } from '../../harness/simulate/summary.js';
import { withFolderLock } from '../../harness/store/lock.js';
import { readUncertainInstance } from '../../io/instances.js';
import type { ReadOptions } from '../../io/read-options.js';
import { readScenarios } from '../../io/scenarios.js';
import { validate } from '../../model/formats/fields.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { drawScenario, mostScenarios, type Scenario } from '../../model/uncertain/scenario.js';
import { simulationText } from '../../report/simulation-text.js';
import { parseNumber } from '../../sandbox/spec.js';
import { closeWithReport } from '../closing-report.js';
import { defineCommand, readOptionsOf } from '../command.js';
import { applyConfig, withConfigFlag } from '../config.js';
import { exitCodeOf, noteSome } from '../faults.js';
import { instanceArgument, jobsFlag, jsonFlag, listFlag, numberFlag, seedFlag, textFlag } from '../flags.js';
import { print, printJson, tallyNoter } from '../output.js';

const FLAGS = {
  engine: {
    ...listFlag('engine', 'a policy to run, such as adp:policy=FILE; may be repeated'),
    default: ['adp', 'rolling', 'myopic'],
  },
  scenarios: { ...textFlag('scenarios', 'how many scenarios to draw, or a JSON or CSV file of them'), default: '20' },
  hindsight: { ...textFlag('hindsight', `the yardstick: ${HINDSIGHTS.join(', ')}`), default: 'relaxation' },
  seed: seedFlag,
  'time-limit': numberFlag(
    'time-limit',
    'hard limit in seconds for each training, run of a scenario and hindsight (default: 60 for hindsight alone)',
    z.number().positive(),
  ),
  jobs: jobsFlag,
  out: textFlag('out', 'a folder for the results and every plan'),
  json: jsonFlag,
};

async function scenariosOf(
  given: string,
  instance: UncertainInstance,
  seed: number,
  reading: ReadOptions,
): Promise<Scenario[]> {
  const number = parseNumber(given);
  if (number === undefined) return readScenarios(given, instance, reading);
  const length = validate(z.int().min(1).max(mostScenarios(instance)), number, '--scenarios');
  return Array.from({ length }, (_, index) => drawScenario(instance, seed, index));
}

function noteFaults(rows: readonly SimulationRow[]): void {
  const faulty = rows.filter((row) => row.message !== '');
  noteSome(faulty.map((row) => `${row.engine} on scenario ${row.scenario}: ${row.status}: ${row.message}`));
  const late = new Set(rows.filter((row) => row.timedOut && row.objective !== null).map((row) => row.engine));
  noteSome([...late].map((engine) => `warning: the time limit cut ${engine} short, so its figures understate it`));
}

export const simulate = defineCommand({
  usage: 'simulate <instance>',
  summary: 'Run policies on common scenarios of uncertain demand, against hindsight',
  example: 'haulbench simulate uncertain.json --engine adp --engine rolling:lookahead=8 --scenarios 50',
  flags: (parser) => parser.positional('instance', instanceArgument).options(withConfigFlag(FLAGS)),

  async run(typed) {
    const flags = await applyConfig(typed, FLAGS);
    const { instance: path, engine: engines, seed, timeLimit, jobs, out } = flags;
    const hindsight = validate(z.enum(HINDSIGHTS), flags.hindsight, '--hindsight');
    const reading = readOptionsOf(flags);
    const instance = await readUncertainInstance(path, reading);
    const scenarios = await scenariosOf(flags.scenarios, instance, seed, reading);
    const scenarioFile = parseNumber(flags.scenarios) === undefined ? flags.scenarios : undefined;
    const settings = { engines, hindsight, seed, timeLimit };
    const options = { path, instance: instance.name, ...settings, scenarios: scenarios.length, scenarioFile, jobs };

    const tally = tallyNoter();
    const onScenario = (done: number): void =>
      tally({ done: done * engines.length, reused: 0, total: scenarios.length * engines.length });
    const simulation: Simulation = { instance, scenarios, ...settings, onScenario };
    const conclude = (rows: SimulationRow[]): SimulationRow[] => {
      const summary = summariseSimulation(rows);
      if (flags.json) printJson({ version: 1, options, ...summary, rows });
      else print(simulationText(instance.name, summary, rows));
      noteFaults(rows);
      return rows;
    };
    const rows = await withRunner(jobs, async (runner) => {
      await requirePolicies(runner, simulation);
      if (out === undefined) return conclude(await run(runner, simulation));
      return withFolderLock(out, async (lock) => {
        const rows = conclude(await run(runner, { ...simulation, save: (...saved) => saveDocument(out, ...saved) }));
        lock.confirm();
        await writeSimulation(out, options, scenarios, rows);
        return rows;
      });
    });
    await closeWithReport(out);
    return exitCodeOf(rows);
  },
});
