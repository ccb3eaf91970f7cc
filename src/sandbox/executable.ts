import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf, show } from '../model/errors.js';
import { describeExit, type Exit, ProcessTree } from './processes/tree.js';

const MOST_OUTPUT_BYTES = 256 * 2 ** 20;
const LONGEST_LAST_WORDS = 400;

export interface ProgramCall {
  path: string;
  /** Sent as JSON on standard input. */
  input: unknown;
  seed: number;
  /** Seconds, or null for no limit. */
  timeLimit: number | null;
}

export interface RunningProgram {
  tree: ProcessTree;
  /** The JSON that it printed. It settles once nothing of the program is left. */
  output: Promise<unknown>;
  kill(reason: Error): void;
}

export function requireExecutable(path: string): void {
  try {
    accessSync(path, constants.X_OK);
    if (statSync(path).isFile()) return;
  } catch {
    // The message below covers every cause.
  }
  throw new InputError(`exec:${path}: no executable file is there; check the path, and run chmod +x on it`);
}

function lastWordsOf(log: string): string {
  return log.trim() === '' ? '' : `; it said: ${log.trim().slice(-LONGEST_LAST_WORDS).split('\n').at(-1)}`;
}

/** How a program ended that should not have. */
export function failureOf(exit: Exit, log: string): string {
  if (exit.error === undefined) return describeExit(exit) + lastWordsOf(log);
  // The file itself was there a moment ago.
  const why = exit.error.code === 'ENOENT' ? 'the interpreter on its #! line was not found' : messageOf(exit.error);
  return `could not start: ${why}`;
}

function readOutput(exit: Exit, text: string, log: string): unknown {
  if (exit.code !== 0) throw new Error(failureOf(exit, log));
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(
      text.trim() === '' ? `printed no plan${lastWordsOf(log)}` : `printed ${show(text)}, which is not JSON`,
    );
  }
}

export function startProgram({ path, input, seed, timeLimit }: ProgramCall): RunningProgram {
  const env = { HAULBENCH_SEED: String(seed), HAULBENCH_TIME_LIMIT: String(timeLimit ?? '') };
  const tree = new ProcessTree(resolve(path), [], { env });
  const { stdin, stdout, stderr } = tree.root;
  let cause: Error | undefined;
  const kill = (reason: Error): void => {
    cause ??= reason;
    tree.kill();
  };

  const chunks: Buffer[] = [];
  let bytes = 0;
  stdin?.end(`${JSON.stringify(input)}\n`);
  stdout?.on('data', (chunk: Buffer) => {
    bytes += chunk.length;
    if (bytes > MOST_OUTPUT_BYTES) kill(new Error(`printed more than ${MOST_OUTPUT_BYTES / 2 ** 20} MiB`));
    else chunks.push(chunk);
  });
  tree.logFrom(stderr);
  const output = tree.ended.then((exit) => {
    if (cause) throw cause;
    return readOutput(exit, new TextDecoder().decode(Buffer.concat(chunks)), tree.log);
  });
  return { tree, output, kill };
}
