import { z } from 'zod';
import type { Instance } from '../model/formats/instance.js';

/** The range of each number, here and on the command line. */
export const RULES = {
  count: z.int().min(1).max(1_000_000),
  seed: z
    .int()
    .min(0)
    .max(2 ** 48),
  repeats: z.int().min(1).max(10_000),
  runs: z.int().min(1),
  timeLimit: z.number().positive(),
  jobs: z.int().min(1).max(256),
  gap: z.number().min(0),
};

export const text = z.string().min(1);
/** An instance in memory is validated when it is loaded, like one in a file. */
export const instanceList = z.array(z.custom<Instance | string>());
