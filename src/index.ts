// So that a plug-in can declare its options without a zod of its own.
export { z } from 'zod';
export { type SolveOptions, solve } from './harness/run/solve.js';
export { readPolicy } from './harness/simulate/policy-file.js';
export { readInstance } from './io/instances.js';
export type { ReadOptions } from './io/read-options.js';
export { checkPlan, type Verdict, type Violation } from './model/checker/check.js';
export type { Engine, PolicyEngine, Progress, SolveContext } from './model/engine.js';
export { InputError } from './model/errors.js';
export type { Family, FamilyContext } from './model/family.js';
export type { Instance, Lane, Load, UncertainInstance, Vehicles } from './model/formats/instance.js';
export { parseInstance } from './model/formats/instance-schema.js';
export { type Plan, parsePlan } from './model/formats/plan.js';
export type { Random } from './model/random.js';
export type { Policy, State } from './model/uncertain/policy.js';
