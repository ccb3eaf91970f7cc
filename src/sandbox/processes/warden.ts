import { type ChildProcess, spawn } from 'node:child_process';

/** Each line lists the process groups that are running. Its input ends when haulbench does, in whatever way. */
const SCRIPT = 'while read -r line; do groups=$line; done; for group in $groups; do kill -s KILL -- "-$group"; done';

export interface Ward {
  readonly groups: Iterable<number>;
  kill(): void;
}

/**
 * Sees to it that no process outlives haulbench. An exit hook covers an orderly end, and a small shell covers `kill -9`
 * and unhandled signals, so a program that uses the library needs no signal handler. Both exist only while held.
 */
class Warden {
  private readonly wards = new Set<Ward>();
  private holders = 0;
  private shell: ChildProcess | undefined;
  private lastLine = '';

  private readonly killAll = (): void => {
    for (const ward of this.wards) ward.kill();
    this.wards.clear();
    this.update();
  };

  hold(): void {
    if (this.holders++ > 0) return;
    process.on('exit', this.killAll);
    if (process.platform === 'win32') return;
    this.shell = spawn('/bin/sh', ['-c', SCRIPT], { detached: true, stdio: ['pipe', 'ignore', 'ignore'], env: {} });
    // Without a shell the exit hook still works.
    for (const emitter of [this.shell, this.shell.stdin]) emitter?.on('error', () => undefined);
  }

  async release(): Promise<void> {
    if (--this.holders > 0) return;
    process.off('exit', this.killAll);
    const { shell } = this;
    this.shell = undefined;
    if (shell?.pid === undefined || shell.exitCode !== null || shell.signalCode !== null) return;
    shell.stdin?.end();
    await new Promise((resolve) => shell.once('close', resolve));
  }

  admit(ward: Ward): void {
    this.wards.add(ward);
    this.update();
  }

  /** At once, since the system may give the numbers of ended groups to someone else. */
  dismiss(ward: Ward): void {
    this.wards.delete(ward);
    this.update();
  }

  update(): void {
    const line = [...this.wards].flatMap(({ groups }) => [...groups]).join(' ');
    if (line !== this.lastLine) this.shell?.stdin?.write(`${line}\n`);
    this.lastLine = line;
  }
}

export const warden = new Warden();
