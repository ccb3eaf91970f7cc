import type { Instance, UncertainInstance } from '../model/formats/instance.js';
import { fields } from '../model/formats/schema-parts.js';
import { validate } from '../model/formats/validate.js';
import { drawInstance } from '../sandbox/family.js';
import { type Abortable, libraryCall, RULES, text } from './rules.js';

export interface GenerateOptions extends Abortable {
  /** The default is 1. */
  seed?: number;
}

const optionsSchema = fields({ seed: RULES.seed });

/** One instance of a family. With `demand=poisson` its loads have a `mean` in place of a `count`. */
export function generate(
  spec: `${string}demand=poisson${string}`,
  options?: GenerateOptions,
): Promise<UncertainInstance>;
export function generate(spec: string, options?: GenerateOptions): Promise<Instance>;
export function generate(spec: string, options: GenerateOptions = {}): Promise<UncertainInstance> {
  return libraryCall(optionsSchema, options, ({ seed }) => drawInstance(validate(text, spec, 'the family'), seed));
}
