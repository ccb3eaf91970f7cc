import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { MOST_FILE_BYTES } from '../io/files.js';
import { requireSmallJson } from '../io/size.js';
import { InputError, messageOf, show } from '../model/errors.js';
import { describeExit, type Exit, ProcessTree } from './processes/tree.js';
import { parseSpec, untypedOptions } from './spec.js';

const LONGEST_LAST_WORDS = 400;
const PROGRESS_LINE = /^\s*\{\s*"progress"\s*:/;
const MOST_PROGRESS_LINES = 1_000_000;
const NEWLINE = 10;
const UTF8 = new TextDecoder();

export interface ProgramCall {
  /** `exec:PATH`, with its options. */
  spec: string;
  /** Sent as JSON on standard input. */
  input: unknown;
  seed: number;
  /** Seconds, or null for no limit. */
  timeLimit: number | null;
}

interface RunningProgram {
  tree: ProcessTree;
  /** The JSON that it printed after its progress. It settles once nothing of the program is left. */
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

/** Starts the file that a spec names, with what it is told in its environment. */
export function launch(
  { spec, seed, timeLimit }: Omit<ProgramCall, 'input'>,
  more: NodeJS.ProcessEnv = {},
): ProcessTree {
  const parsed = parseSpec(spec);
  const env = {
    HAULBENCH_SEED: String(seed),
    HAULBENCH_TIME_LIMIT: String(timeLimit ?? ''),
    HAULBENCH_OPTIONS: JSON.stringify(untypedOptions(parsed)),
    ...more,
  };
  return new ProcessTree(resolve(parsed.name), [], { env });
}

export function parsePrinted(text: string): unknown {
  requireSmallJson(text, 'what it printed');
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(`printed ${show(text)}, which is not JSON`);
  }
}

/** A program's standard output: lines of progress, which are passed on and dropped, and then one document. */
class Printout {
  private chunks: Buffer[] = [];
  private bytes = 0;
  private lines = 0;
  private hasDocument = false;

  constructor(private readonly onProgress: (progress: unknown) => void) {}

  add(chunk: Buffer): void {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0 && !this.hasDocument; end = chunk.indexOf(NEWLINE, start)) {
      this.keep(chunk.subarray(start, end + 1));
      start = end + 1;
      const line = this.text();
      this.hasDocument = !PROGRESS_LINE.test(line);
      if (this.hasDocument) break;
      if (++this.lines > MOST_PROGRESS_LINES)
        throw new Error(`printed more than ${MOST_PROGRESS_LINES} lines of progress`);
      [this.chunks, this.bytes] = [[], 0];
      this.onProgress((parsePrinted(line) as { progress: unknown }).progress);
    }
    this.keep(chunk.subarray(start));
  }

  text(): string {
    return UTF8.decode(Buffer.concat(this.chunks));
  }

  private keep(piece: Buffer): void {
    this.bytes += piece.length;
    if (this.bytes > MOST_FILE_BYTES) throw new Error(`printed more than ${MOST_FILE_BYTES / 2 ** 20} MiB`);
    this.chunks.push(piece);
  }
}

export function startProgram(call: ProgramCall, onProgress: (progress: unknown) => void = () => {}): RunningProgram {
  const tree = launch(call);
  const { stdin, stdout, stderr } = tree.root;
  let cause: Error | undefined;
  const kill = (reason: Error): void => {
    cause ??= reason;
    tree.kill();
  };

  const printout = new Printout(onProgress);
  stdin?.end(`${JSON.stringify(call.input)}\n`);
  stdout?.on('data', (chunk: Buffer) => {
    try {
      printout.add(chunk);
    } catch (error) {
      stdout.destroy();
      kill(error as Error);
    }
  });
  tree.logFrom(stderr);
  const output = tree.ended.then((exit) => {
    if (cause) throw cause;
    if (exit.code !== 0) throw new Error(failureOf(exit, tree.log));
    const text = printout.text();
    if (text.trim() === '') throw new Error(`printed no plan${lastWordsOf(tree.log)}`);
    return parsePrinted(text);
  });
  return { tree, output, kill };
}
