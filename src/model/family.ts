import type { ZodType } from 'zod';
import type { UncertainInstance } from './formats/instance.js';
import type { Random } from './random.js';

export interface FamilyContext<Options> {
  options: Options;
  seed: number;
  random: Random;
}

export interface Family<Options = unknown> {
  name: string;
  description?: string;
  options?: ZodType<Options>;
  generate(context: FamilyContext<Options>): UncertainInstance;
}
