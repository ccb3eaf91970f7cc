import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

export interface ProcessEntry {
  pid: number;
  parent: number;
  group: number;
  session: number;
  /** Resident memory. */
  bytes: number;
}

const HAS_PROC = existsSync('/proc/self/status');
/** Every process as it was first seen. It only names candidates, which spares reading all of /proc at every look. */
let firstSeen = new Map<number, ProcessEntry | undefined>();

function readEntry(pid: number): ProcessEntry | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'utf8');
    const field = (name: string): number => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0);
    if (/^State:\s*Z/m.test(status)) return undefined;
    return {
      pid,
      parent: field('PPid'),
      group: field('NSpgid'),
      session: field('NSsid'),
      bytes: 1024 * field('VmRSS'),
    };
  } catch {
    return undefined; // it has ended
  }
}

function listByProc(): ProcessEntry[] {
  const pids = readdirSync('/proc').map(Number).filter(Number.isInteger);
  firstSeen = new Map(pids.map((pid) => [pid, firstSeen.has(pid) ? firstSeen.get(pid) : readEntry(pid)]));
  return [...firstSeen.values()].filter((entry) => entry !== undefined);
}

/** For systems without /proc. Their `ps` has no common word for a session, so the group stands in. */
function listByPs(): ProcessEntry[] {
  try {
    const text = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,pgid=,rss='], { encoding: 'utf8', stdio: 'pipe' });
    const rows = text.trim().split('\n');
    return rows
      .map((row) => row.trim().split(/\s+/).map(Number))
      .map(([pid, parent, group, kilobytes]) => ({ pid, parent, group, session: group, bytes: 1024 * kilobytes }));
  } catch {
    return [];
  }
}

/** The living processes of these sessions, and their descendants in whatever session. */
export function processesOf(sessions: ReadonlySet<number>): ProcessEntry[] {
  if (process.platform === 'win32') return [];
  const table = HAS_PROC ? listByProc() : listByPs();
  const found = new Map<number, ProcessEntry>();
  const belongs = ({ session, parent }: ProcessEntry): boolean => sessions.has(session) || found.has(parent);
  for (let known = -1; known < found.size; ) {
    known = found.size;
    for (const entry of table) {
      if (found.has(entry.pid) || !(belongs(entry) || sessions.has(entry.pid))) continue;
      // Its number may have passed to a stranger since it was first seen.
      const now = HAS_PROC ? readEntry(entry.pid) : entry;
      if (now !== undefined && belongs(now)) found.set(now.pid, now);
    }
  }
  return [...found.values()];
}
