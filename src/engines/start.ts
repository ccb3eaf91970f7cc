import { z } from 'zod';
import { readJson } from '../io/json.js';
import { checkPlan, type Verdict } from '../model/checker/check.js';
import { InputError, show } from '../model/errors.js';
import { type Instance, keyOf, type Vehicles } from '../model/formats/instance.js';
import { type Plan, parsePlan } from '../model/formats/plan.js';
import { numbering } from '../model/indexed.js';
import type { IndexedMove } from '../model/plan-builder.js';

/** The harness knows this option by its identity, and refuses a bad start before any run. */
export const startOption = z.string().optional().describe('a plan file to start from; the result is never worse');

type Check = (instance: Instance, plan: Plan) => Verdict | Promise<Verdict>;

/** A plan file that passes the checker on this instance. Anything else is an `InputError` that gives the cause. */
export async function readStart(path: string, instance: Instance, check: Check = checkPlan): Promise<Plan> {
  const plan = parsePlan(await readJson(path), path);
  const { violations } = await check(instance, plan);
  if (violations.length === 0) return plan;
  const origin = plan.instance === instance.name ? '' : ` (it was made for ${show(plan.instance)})`;
  const problems = violations.map(({ rule, message }) => ({ path: [], message: `${rule}: ${message}` }));
  const causes = InputError.of(path, problems.slice(0, 10)).message;
  throw new InputError(
    `${path}: the start is not a valid plan for ${show(instance.name)}${origin}\n${causes}`,
    problems,
  );
}

/** A valid plan's moves in an engine's numbering, with repeated rows added up. */
export function indexMoves({ lanes, loads, vehicleClasses, optionalFleet = [] }: Instance, plan: Plan): IndexedMove[] {
  const laneNumber = numbering(lanes.map(({ from, to }) => keyOf(from, to)));
  const [loadNumber, classNumber] = [numbering(loads.map(({ id }) => id)), numbering(vehicleClasses)];
  const place = ({ location, period, vehicleClass }: Vehicles): string => keyOf(location, period, vehicleClass);
  const optionalNumber = numbering(optionalFleet.map(place));
  const moves = new Map<string, IndexedMove>();
  for (const kind of ['added', 'loaded', 'outsourced', 'empty'] as const) {
    for (const row of plan[kind] ?? []) {
      const subject =
        'load' in row
          ? loadNumber(row.load)
          : 'from' in row
            ? laneNumber(keyOf(row.from, row.to))
            : optionalNumber(place(row));
      if (subject < 0) continue; // a row that adds no truck
      const vehicleClass = classNumber(row.vehicleClass);
      const key = keyOf(kind, subject, row.period, vehicleClass);
      const count = row.count + (moves.get(key)?.count ?? 0);
      moves.set(key, { kind, subject, period: row.period, vehicleClass, count });
    }
  }
  return [...moves.values()];
}
