import { join } from 'node:path';

/** Where a comparison keeps what. Only hashes ever become file names. */
export const FILES = {
  runs: 'runs.jsonl',
  rows: 'rows.jsonl',
  results: 'results.csv',
  lock: '.lock',
  draft: 'store/.draft',
  instances: 'store/instances',
  plans: 'store/plans',
  footprints: 'store/footprints',
} as const;

export function instancePath(folder: string, instanceHash: string): string {
  return join(folder, FILES.instances, `${instanceHash}.json`);
}

export function footprintPath(folder: string, hash: string): string {
  return join(folder, FILES.footprints, `${hash}.json`);
}

export function planPath(folder: string, runKey: string): string {
  return join(folder, FILES.plans, `${runKey}.json`);
}
