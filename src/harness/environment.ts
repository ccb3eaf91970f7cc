import { availableParallelism, cpus } from 'node:os';
import { z } from 'zod';
import { packageVersion, solverVersions } from '../sandbox/installed.js';

/** What stands behind a result folder's figures. */
export const environmentSchema = z.object({
  haulbench: z.string(),
  node: z.string(),
  solvers: z.record(z.string(), z.string()),
  processor: z.string(),
  cores: z.int(),
  platform: z.string(),
});
export type Environment = z.infer<typeof environmentSchema>;

export function describeEnvironment(): Environment {
  return {
    haulbench: packageVersion(),
    node: process.versions.node,
    solvers: solverVersions(),
    processor: cpus()[0]?.model ?? 'unknown',
    cores: availableParallelism(),
    platform: `${process.platform} ${process.arch}`,
  };
}
