import { existsSync, readFileSync } from 'node:fs';

const STATUS_FILE = '/proc/self/status';

export interface OwnMemory {
  bytes: number;
  peakBytes: number;
}

/** On Linux `maxRSS` starts from the parent's figure, so there the kernel is asked. */
export function ownMemory(): OwnMemory {
  const [, kilobytes] = (existsSync(STATUS_FILE) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS_FILE, 'utf8'))) || [];
  return { bytes: process.memoryUsage.rss(), peakBytes: 1024 * Number(kilobytes ?? process.resourceUsage().maxRSS) };
}
