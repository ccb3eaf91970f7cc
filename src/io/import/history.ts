import { InputError } from '../../model/errors.js';
import { formatDuration, formatTime } from '../../model/formats/calendar.js';
import type { Load, UncertainLoad } from '../../model/formats/instance.js';
import { LIMITS } from '../../model/formats/limits.js';
import { groupBy } from '../../model/group-by.js';
import type { Scenario } from '../../model/uncertain/scenario.js';
import { counted, firstFew } from '../../model/wording.js';
import type { Account } from './account.js';
import type { Frame } from './frame.js';
import type { ImportSettings } from './settings.js';
import type { Timeline } from './timeline.js';

/** A load whose window is counted from the start of its cycle. */
interface PastLoad {
  load: Load;
  cycle: number;
}

function describe(past: readonly PastLoad[], timeline: Timeline, account: Account): void {
  const { cycles, firstTestCycle, cyclePeriods = 1, period } = timeline;
  const startOf = (cycle: number): string => formatTime(timeline.timeOf(cycle * cyclePeriods));
  const length = formatDuration(cyclePeriods * period);
  account.assume(`the means are averages over ${counted(firstTestCycle, 'cycle')} of ${length} from ${startOf(0)}`);
  if (firstTestCycle < cycles) {
    account.assume(
      `the scenarios are the ${counted(cycles - firstTestCycle, 'cycle')} from ${startOf(firstTestCycle)}`,
    );
  }

  const byCycle = groupBy(past, ({ cycle }) => cycle);
  const empty = cycles - byCycle.size;
  if (empty > 0) {
    // No more need be looked at to find the first few.
    const early = Array.from({ length: Math.min(cycles, byCycle.size + 3) }, (_, cycle) => cycle);
    const starts = firstFew(early.filter((cycle) => !byCycle.has(cycle)).map(startOf));
    const advice = 'they count all the same, unless --start and --end leave them out';
    account.warn(`no order is in ${empty} of the ${cycles} cycles, such as from ${starts}; ${advice}`);
  }
  const reachOf = (some: readonly PastLoad[] = []): number =>
    some.reduce((most, { load }) => Math.max(most, load.earliest), -1);
  const reach = reachOf(byCycle.get(cycles - 1));
  const later = past.filter(({ load }) => load.earliest > reach).length;
  const isAllowedFor = firstTestCycle === cycles && timeline.timesSeen(cyclePeriods - 1) < cycles;
  if (isAllowedFor) account.assume('--end cuts the last cycle short, so it counts only for the periods that it holds');
  else if (reach >= 0 && later > past.length / 4) {
    const end = formatTime(timeline.timeOf((cycles - 1) * cyclePeriods + reach));
    account.warn(
      `the last cycle counts as whole, but its orders stop on ${end}; --end ${startOf(cycles - 1)} leaves it out`,
    );
  }
}

/**
 * Folds loads into one cycle. Those that agree in every term become one load with a mean. One that only a test cycle
 * holds has the mean 0: no policy can learn of it, but each is offered it. The test cycles become scenarios, and so do
 * the whole cycles before them if they are to be kept.
 */
export function fold(
  dated: readonly Load[],
  { trips, timeline }: Frame,
  { testCycles, scenariosOut, trainScenariosOut }: ImportSettings,
  account: Account,
): { loads: UncertainLoad[]; scenarios: Scenario[]; trainScenarios: Scenario[] } {
  const { cycles, firstTestCycle } = timeline;
  const past = dated.map((load, index) => ({ load, cycle: timeline.cycleOf(trips[index]) }));
  const keepsObserved = (trainScenariosOut ?? (testCycles ? undefined : scenariosOut)) !== undefined;
  const kinds = [...groupBy(past, ({ load: { id, count, ...terms } }) => JSON.stringify(terms))]
    .sort(([a, [first]], [b, [second]]) => first.load.earliest - second.load.earliest || (a < b ? -1 : 1))
    .map(([, same]) => same);
  const first = keepsObserved ? 0 : firstTestCycle;
  if (kinds.length * (cycles - first) > LIMITS.cells / 4) {
    const advice = keepsObserved ? 'give a later --start' : 'give fewer --test-cycles';
    throw new InputError(
      `${cycles - first} ${keepsObserved ? '' : 'test '}cycles of ${kinds.length} loads are too many; ${advice}`,
    );
  }
  const ids = kinds.map((_, index) => `L${index + 1}`);
  const counts = Array.from({ length: cycles - first }, () => Object.fromEntries(ids.map((id) => [id, 0])));
  const loads = kinds.map((same, index): UncertainLoad => {
    let total = 0;
    for (const { load, cycle } of same) {
      if (cycle < firstTestCycle) total += load.count;
      if (cycle >= first) counts[cycle - first][ids[index]] += load.count;
    }
    const { count: _, ...terms } = same[0].load;
    return { ...terms, id: ids[index], mean: total && total / timeline.timesSeen(terms.earliest) };
  });
  const scenarios = counts.slice(firstTestCycle - first);
  const observed = keepsObserved ? counts.slice(0, timeline.timesSeen((timeline.cyclePeriods ?? 1) - 1)) : [];
  if (keepsObserved && observed.length === 0) throw new InputError('--end leaves no whole cycle to make a scenario of');
  describe(past, timeline, account);
  const unseen = loads.filter(({ mean }) => mean === 0).length;
  if (unseen > 0 && scenarios.length > 0) {
    account.assume(`the mean is 0 for ${counted(unseen, 'load')} that only the test cycles hold`);
  }
  return { loads, scenarios: testCycles ? scenarios : observed, trainScenarios: observed };
}
