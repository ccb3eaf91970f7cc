import type { SimulationOptions } from '../../harness/simulate/folder.js';
import { faultOfRun, type SimulationRow } from '../../harness/simulate/rows.js';
import { text } from '../../library/rules.js';
import { runSimulation, SIMULATE_DEFAULTS, SIMULATE_RULES } from '../../library/simulate.js';
import { parseNumber } from '../../sandbox/spec.js';
import { defineCommand } from '../command.js';
import { instancesArgument, jsonFlag } from '../flags.js';
import { note, tallyNoter, warn } from '../output.js';
import { closeWithReport, exitCodeOf, printSimulation } from '../verdict.js';

const MOST_FAULTS_NOTED = 20;

/** Counts the runs, and tells of the first faults as they happen, since each may have cost a long wait. */
function progressNotes({ instances = 1 }: SimulationOptions) {
  let faults = 0;
  return {
    note,
    onTally: tallyNoter(),
    onScenario(rows: readonly SimulationRow[]): void {
      for (const row of rows.filter(({ message }) => message !== '')) {
        if (++faults <= MOST_FAULTS_NOTED) note(faultOfRun(row, instances));
      }
    },
  };
}

export const simulate = defineCommand({
  usage: 'simulate [instances..]',
  summary: 'Run policies on common scenarios of uncertain demand, against hindsight or the optimum',
  example: 'haulbench simulate --family hub:demand=poisson --count 10 --engine adp --engine rolling:lookahead=8',
  positionals: { instances: instancesArgument },
  flags: {
    ...SIMULATE_RULES,
    scenarios: text
      .describe('how many scenarios to draw for each instance, or a JSON or CSV file of them')
      .default(String(SIMULATE_DEFAULTS.scenarios)),
    json: jsonFlag,
  },
  takesConfig: true,

  async run(flags) {
    const { gateFailures, rows } = await runSimulation(
      { ...flags, scenarios: parseNumber(flags.scenarios) ?? flags.scenarios },
      { warn, watch: progressNotes, onResult: (result) => printSimulation(result, flags.json) },
    );
    const faults = rows.filter(({ message }) => message !== '').length;
    if (faults > MOST_FAULTS_NOTED) note(`and ${faults - MOST_FAULTS_NOTED} more runs with a fault`);
    await closeWithReport(flags.out);
    return exitCodeOf(rows, gateFailures);
  },
});
