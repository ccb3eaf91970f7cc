import { show } from '../../../model/errors.js';
import type { UncertainInstance, Vehicles } from '../../../model/formats/instance.js';
import type { EmptyMove, LoadedMove, Plan } from '../../../model/formats/plan.js';
import { knownFrom, type Scenario } from '../../../model/uncertain/scenario.js';
import type { Property } from '../hunt.js';
import { RULE_NAMES } from '../properties.js';
import type { Answer } from '../trial.js';
import { ENDS_IN_TIME, GIVES_A_PLAN } from '../verification.js';

/** A policy's run of one scenario. */
export interface Meeting extends Answer {
  scenario: Scenario;
}

/** In a trial that shows a broken property, the run at fault is the last. */
export interface PolicyTrial {
  instance: UncertainInstance;
  meetings: Meeting[];
}

/** A property of each run that it `applies` to. */
function ofEachRun(
  name: string,
  applies: (meeting: Meeting) => boolean,
  faultOf: (meeting: Meeting) => string | undefined,
): Property<PolicyTrial> {
  return {
    name,
    check({ instance, meetings }) {
      const judged = meetings.filter(applies);
      for (const meeting of judged) {
        const message = faultOf(meeting);
        if (message !== undefined) return { message, trial: { instance, meetings: [meeting] } };
      }
      return judged.length > 0 ? 'holds' : 'does not apply';
    },
  };
}

/** The first period in which two scenarios can be told apart, or the horizon's end. */
function forkOf({ loads, periods }: UncertainInstance, one: Scenario, other: Scenario): number {
  const differing = loads.filter(({ id, mean }) => mean !== undefined && one[id] !== other[id]);
  return differing.reduce((first, load) => Math.min(first, knownFrom(load)), periods);
}

function wayOf(move: LoadedMove | EmptyMove | Vehicles): string {
  if ('load' in move) return `with ${show(move.load)}`;
  return 'location' in move ? `at ${show(move.location)}` : `from ${show(move.from)} to ${show(move.to)}`;
}

/** In words and in order, so that neither the order of rows nor their splitting counts as a difference. */
function movesIn(plan: Plan, period: number): string {
  const counts = new Map<string, number>();
  for (const kind of ['loaded', 'outsourced', 'empty', 'added'] as const) {
    for (const move of plan[kind] ?? []) {
      if (move.period !== period) continue;
      const what = `of class ${show(move.vehicleClass)} ${kind} ${wayOf(move)}`;
      counts.set(what, move.count + (counts.get(what) ?? 0));
    }
  }
  return (
    [...counts]
      .map(([what, count]) => `${count} ${what}`)
      .sort()
      .join(', ') || 'no move'
  );
}

const SAME_MOVES: Property<PolicyTrial> = {
  name: 'same past, same moves',
  check({ instance, meetings }) {
    const finished = meetings.filter(
      (meeting): meeting is Meeting & { plan: Plan } => !!meeting.plan && !meeting.run.timedOut,
    );
    for (const [index, second] of finished.entries()) {
      for (const first of finished.slice(0, index)) {
        const fork = forkOf(instance, first.scenario, second.scenario);
        for (let period = 0; period < fork; period++) {
          const [one, other] = [first, second].map(({ plan }) => movesIn(plan, period));
          if (one === other) continue;
          const facts = `after the same demand, one run made ${one} in period ${period}, and another ${other}`;
          return {
            message: `${facts}; draw from the seed alone, and keep nothing between scenarios`,
            trial: { instance, meetings: [first, second] },
          };
        }
      }
    }
    return finished.length > 1 ? 'holds' : 'does not apply';
  },
};

/** The simulator writes the rest of a plan, so a policy cannot break the other rules. */
const RULES_OF_MOVES = ['names', 'lane', 'window', 'class', 'flow', 'fleet', 'third-party', 'demand'] as const;

export const POLICY_PROPERTIES: readonly Property<PolicyTrial>[] = [
  ofEachRun(
    ENDS_IN_TIME,
    () => true,
    ({ hung, run }) => (hung ? run.message : undefined),
  ),
  ofEachRun(
    GIVES_A_PLAN,
    ({ hung, run }) => !hung && run.status !== 'skipped',
    ({ plan, run }) => (plan ? undefined : (run.message ?? run.status)),
  ),
  ...RULES_OF_MOVES.map((rule) =>
    ofEachRun(
      RULE_NAMES[rule],
      ({ plan }) => plan !== undefined,
      ({ violations }) => violations.find((violation) => violation.rule === rule)?.message,
    ),
  ),
  SAME_MOVES,
];

const some = (isSo: (plan: Plan) => unknown) => (trial: PolicyTrial) =>
  trial.meetings.some(({ plan }) => plan && isSo(plan));

export const POLICY_SITUATIONS: Record<string, (trial: PolicyTrial) => boolean> = {
  'an own truck loaded': some(({ loaded }) => loaded.length),
  'an empty move': some(({ empty }) => empty.length),
  'a used third party': some(({ outsourced }) => outsourced.length),
  'a move before two scenarios part': ({ instance, meetings: [{ plan, scenario }, ...others] }) =>
    others.some((other) => {
      const fork = forkOf(instance, scenario, other.scenario);
      const moves = plan ? [...plan.loaded, ...plan.outsourced, ...plan.empty] : [];
      return fork < instance.periods && moves.some(({ period }) => period < fork);
    }),
  'an announced count': ({ instance }) => instance.loads.some((load) => knownFrom(load) < load.earliest),
  'a run stopped by the clock': ({ meetings }) => meetings.some(({ run }) => run.timedOut),
  'a declined instance': ({ meetings }) => meetings.some(({ run }) => run.status === 'skipped'),
};
