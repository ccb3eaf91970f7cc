// The search for a fault, and its shrinking. It is the same for engines and policies, whose trials differ.
import fc, { type Arbitrary } from 'fast-check';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { parseSpec } from '../../sandbox/spec.js';
import { waitFor } from '../../sandbox/waits.js';
import type { Shrunk } from './shrink.js';
import {
  ENDS_IN_TIME,
  type Failure,
  GIVES_A_PLAN,
  type HuntOptions,
  VERIFY_DEFAULTS,
  type Verification,
} from './verification.js';

/** Each step of shrinking a hang is a wait, so it gets less. */
const SHRINK_SECONDS = { fault: 30, hang: 12 };
const LEAST_PATIENCE_SECONDS = 0.4;

/** How long a run may take before it counts as hanging. */
export class Patience {
  /** While a hang is being shrunk, that is a few times the slowest good run. */
  isShort = false;
  private slowest = 0;

  constructor(private readonly timeLimit: number) {}

  get seconds(): number {
    const short = Math.max(LEAST_PATIENCE_SECONDS, 3 * this.slowest);
    return Math.min(this.isShort ? short : Number.POSITIVE_INFINITY, this.timeLimit + waitFor('hang') / 1000);
  }

  sawEnd(...seconds: number[]): void {
    this.slowest = Math.max(this.slowest, ...seconds);
  }
}

/** A property that was broken, and the trial that shows it. */
interface Fault<Trial> {
  property: string;
  message: string;
  trial: Trial;
}

/** A `message` says what went wrong, in the domain's words. It may blame another property, or show another trial. */
export type Finding<Trial = never> = 'holds' | 'does not apply' | (Partial<Fault<Trial>> & { message: string });

export interface Property<Trial> {
  name: string;
  check(trial: Trial): Finding<Trial> | Promise<Finding<Trial>>;
}

export function unless(holds: boolean, message: () => string): Finding {
  return holds ? 'holds' : { message: message() };
}

/** The first of some properties that a trial breaks. `onHeld` hears of each that applied and held. */
export async function firstFault<Trial>(
  trial: Trial,
  properties: readonly Property<Trial>[],
  onHeld?: (property: string) => void,
): Promise<Fault<Trial> | undefined> {
  for (const { name, check } of properties) {
    const finding = await check(trial);
    if (finding === 'holds') onHeld?.(name);
    else if (finding !== 'does not apply') return { property: name, trial, ...finding };
  }
  return undefined;
}

/** What a hunt needs to know of an engine, or of a policy. A trial is what it does with one case. */
export interface Target<Case, Trial extends { instance: Case }> {
  engine: string;
  isPolicy?: true;
  patience: Patience;
  cases(allTerms: boolean): Arbitrary<Case>;
  shrink(start: Case, fails: (one: Case) => Promise<boolean>, seconds: number): Promise<Shrunk<Case>>;
  tryOn(one: Case): Promise<Trial>;
  properties: readonly Property<Trial>[];
  /** What a case must hold for a rule to be put to the test. A count of 0 shows a pass that means nothing. */
  situations: Record<string, (trial: Trial) => boolean | Promise<boolean>>;
  /** A percentage, where there is a plan and a proved optimum. */
  gapOf?(trial: Trial): Promise<number | undefined>;
  evidenceOf(trial: Trial): Pick<Failure, 'scenarios' | 'plan'>;
  /** Ends its processes, and with them whatever it remembers. */
  forget(): Promise<void>;
  /** The message for a fault that a fresh process does not show. */
  doubted(message: string): string;
}

/** Holds each target to every property on the same cases, and shrinks its first failure. */
export async function huntEach<Case extends UncertainInstance, Trial extends { instance: Case }>(
  targets: readonly Target<Case, Trial>[],
  options: HuntOptions<Case>,
): Promise<Verification[]> {
  const verifications: Verification[] = [];
  for (const target of targets) {
    const verification = await hunt(target, options);
    verifications.push(verification);
    await options.onVerified?.(verification);
    await target.forget();
  }
  return verifications;
}

/** Tries the given cases, or else random ones, until one shows a fault. */
async function hunt<Case extends UncertainInstance, Trial extends { instance: Case }>(
  target: Target<Case, Trial>,
  { instances, runs, seed = 1, allTerms, onProgress }: HuntOptions<Case>,
): Promise<Verification> {
  const { engine, isPolicy, properties, situations } = target;
  const zeros = (names: readonly string[]): Record<string, number> =>
    Object.fromEntries(names.map((name) => [name, 0]));
  const tally: Verification = {
    engine,
    cases: 0,
    cutShort: false,
    seconds: 0,
    held: zeros(properties.map(({ name }) => name)),
    exercised: zeros(Object.keys(situations)),
    gaps: { cases: 0, optimal: 0, worstPercent: null },
  };
  const count = async (trial: Trial, { exercised, gaps }: Verification): Promise<void> => {
    for (const [name, occurs] of Object.entries(situations)) if (await occurs(trial)) exercised[name]++;
    const gap = await target.gapOf?.(trial);
    if (gap === undefined) return;
    gaps.cases++;
    if (gap === 0) gaps.optimal++;
    gaps.worstPercent = Math.max(gaps.worstPercent ?? 0, gap);
  };

  const started = performance.now();
  const chosen = instances?.length ?? runs;
  const numRuns = chosen ?? VERIFY_DEFAULTS.runs;
  let fault: Fault<Trial> | undefined;
  const passes = async (one: Case): Promise<boolean> => {
    tally.cutShort = chosen === undefined && performance.now() - started > VERIFY_DEFAULTS.seconds * 1000;
    if (tally.cutShort) return true;
    tally.cases++;
    onProgress?.(engine, `case ${tally.cases} of ${numRuns}`);
    const trial = await target.tryOn(one);
    fault = await firstFault(trial, properties, (name) => tally.held[name]++);
    if (fault === undefined) await count(trial, tally);
    return fault === undefined;
  };
  // A plug-in may be older than a term, so it is given the optional ones only on request.
  const cases = target.cases(allTerms || parseSpec(engine).kind === 'built-in');
  const examples = instances?.map((one): [Case] => [one]);
  const search = await fc.check(fc.asyncProperty(cases, passes), { numRuns, seed, examples, endOnFailure: true });
  if (search.failed && fault === undefined) throw search.errorInstance;
  if (fault !== undefined) tally.failure = await smallest(target, fault, onProgress);
  return { ...tally, seconds: (performance.now() - started) / 1000, ...(isPolicy && { isPolicy }) };
}

/** Shrinks a fault to one that breaks the same property as a replay would: in a fresh process, with all its time. */
async function smallest<Case extends UncertainInstance, Trial extends { instance: Case }>(
  target: Target<Case, Trial>,
  first: Fault<Trial>,
  onProgress: HuntOptions['onProgress'],
): Promise<Failure> {
  const { property } = first;
  const hangs = property === ENDS_IN_TIME;
  const failureOf = ({ message, trial }: Fault<Trial>, minimal: boolean): Failure => {
    const fatal = hangs || property === GIVES_A_PLAN;
    return { property, message, fatal, instance: trial.instance, ...target.evidenceOf(trial), minimal };
  };
  const only = target.properties.filter(({ name }) => name === property);
  let latest = first;
  const fails = async (one: Case): Promise<boolean> => {
    onProgress?.(target.engine, `shrinking a case that breaks "${property}"`);
    const fault = await firstFault(await target.tryOn(one), only);
    if (fault?.property !== property) return false;
    latest = fault;
    return true;
  };
  const failsAfresh = (one: Case): Promise<boolean> => target.forget().then(() => fails(one));

  const start = first.trial.instance;
  target.patience.isShort = hangs;
  const { instance, minimal } = await target.shrink(start, fails, SHRINK_SECONDS[hangs ? 'hang' : 'fault']);
  target.patience.isShort = false;
  // Code that draws from an unseeded source may pass once by luck.
  if ((await failsAfresh(instance)) || (await failsAfresh(instance))) return failureOf(latest, minimal);
  // What it remembered of larger cases, or impatience with a slow run, misled the shrinking.
  if (!(await failsAfresh(start))) return failureOf({ ...first, message: target.doubted(first.message) }, false);
  const again = hangs ? undefined : await target.shrink(start, failsAfresh, SHRINK_SECONDS.fault);
  return failureOf(latest, again?.minimal ?? false);
}
