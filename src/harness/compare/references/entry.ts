import { z } from 'zod';
import { InputError } from '../../../model/errors.js';
import type { Instance } from '../../../model/formats/instance.js';
import { isWithinSolverRange } from '../../../model/formats/limits.js';
import { type Plan, parsePlan } from '../../../model/formats/plan.js';
import { problemOf } from '../../../model/formats/problem.js';
import { fields, money, version } from '../../../model/formats/schema-parts.js';
import { validate } from '../../../model/formats/validate.js';
import { formatMoney } from '../../../model/money.js';
import { checkPlanAside } from '../../run/check-aside.js';
import { canonicalJson, hashOf, hashOfValue, hashSchema } from '../../store/hash.js';
import type { Known } from '../cases.js';

/** These count by their place, as stored references expect. Any other part counts by its name, if it says anything. */
const BY_PLACE = ['periods', 'locations', 'vehicleClasses', 'lanes', 'holdCost', 'fleet', 'thirdParty', 'loads'];

const sorted = (part: unknown): unknown => (Array.isArray(part) ? part.map(canonicalJson).sort() : part);

/** Names the problem that an instance poses: its own name, the order of its rows and spelt-out defaults do not count. */
export function problemHash(instance: Instance): string {
  const problem = problemOf(instance);
  const byName = Object.entries(problem)
    .filter(([name, part]) => !BY_PLACE.includes(name) && !(Array.isArray(part) && part.length === 0))
    .map(([name, part]) => canonicalJson([name, sorted(part)]));
  return hashOf(JSON.stringify([...BY_PLACE.map((name) => sorted(problem[name])), ...byName.sort()]));
}

/** The best that is known of one instance. Its parts may come from three different runs. */
export interface Entry {
  /** The best plan, carrying the tightest certificate, whose figure is its `bound`. */
  plan: Plan;
  /** The engine that the certificate came from. */
  certifiedBy?: string;
  /** The lowest bound that the built-in ILP proved. Where it is below the certificate's, it is the solver's word. */
  proof?: { engine: string; bound: number };
}

/** An entry is stored as a plan that `check` accepts, with the rest in its `stats`. */
const statsSchema = fields({
  version: version(1),
  certifiedBy: z.string().optional(),
  proof: fields({ engine: z.string(), bound: money }).optional(),
  checksum: hashSchema,
});

function checksumOf(instance: Instance, entry: Entry): string {
  return hashOfValue([problemHash(instance), entry]);
}

export function storedForm(instance: Instance, entry: Entry): Plan {
  const { plan, ...rest } = entry;
  return { ...plan, stats: { version: 1, ...rest, checksum: checksumOf(instance, entry) } };
}

/** Checks all that can be checked again. The checksum shows up a change to the rest. */
export async function parseEntry(instance: Instance, stored: unknown, path: string): Promise<Entry> {
  const { stats, ...plan } = parsePlan(stored, path);
  const { version: _, checksum, ...rest } = validate(statsSchema, stats, `${path}: stats`);
  const entry = { plan, ...rest };
  const { violations, certifiedBound } = await checkPlanAside(instance, plan);
  const fault = [
    violations[0]?.message,
    plan.bound !== null && certifiedBound === null && 'its bound has no certificate',
    rest.proof &&
      rest.proof.bound < plan.objective &&
      `its plan is above its bound of ${formatMoney(rest.proof.bound)}`,
    checksum !== checksumOf(instance, entry) && 'it has been changed since it was written',
  ].find(Boolean);
  if (fault) throw new InputError(`${path}: ${fault}`);
  // Earlier releases recorded a solver's word at any count.
  return rest.proof && !isWithinSolverRange(instance) ? { ...entry, proof: undefined } : entry;
}

export function provedBoundOf({ plan, proof }: Entry): Pick<Known, 'provedBound' | 'proof'> {
  if (proof && isLower(proof.bound, plan.bound)) return { provedBound: proof.bound, proof: 'solver' };
  return plan.bound === null ? { provedBound: null } : { provedBound: plan.bound, proof: 'checked' };
}

/** An entry of one checked plan. A bound that the checker did not recompute is dropped. */
export function entryOf(engine: string, { stats: _, ...plan }: Plan, certifiedBound: number | null): Entry {
  const certifiedBy = certifiedBound === null ? undefined : engine;
  return { plan: withStatus({ ...plan, engine, bound: certifiedBound }), certifiedBy };
}

function withStatus(plan: Plan): Plan {
  return { ...plan, status: plan.bound === plan.objective ? 'optimal' : 'feasible' };
}

const isLower = (bound?: number | null, than?: number | null): boolean =>
  (bound ?? Number.POSITIVE_INFINITY) < (than ?? Number.POSITIVE_INFINITY);

/** The better of each part. A tie goes to `kept`, so that a file changes only when it improves. */
export function bestOfBoth(kept: Entry, offered: Entry): Entry {
  const best = offered.plan.objective > kept.plan.objective ? offered : kept;
  const tightest = isLower(offered.plan.bound, kept.plan.bound) ? offered : kept;
  // A certificate speaks of the instance alone, so whatever fields it has hold for any moves.
  const { engine, objective, loaded, outsourced, empty, added, missed } = best.plan;
  return {
    plan: withStatus({ ...tightest.plan, engine, objective, loaded, outsourced, empty, added, missed }),
    certifiedBy: tightest.certifiedBy,
    proof: isLower(offered.proof?.bound, kept.proof?.bound) ? offered.proof : kept.proof,
  };
}
