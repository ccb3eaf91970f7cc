import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { shellCommand } from '../../harness/compare/replay.js';
import { VERIFY_DEFAULTS } from '../../harness/verify/defaults.js';
import type { Verification } from '../../harness/verify/verify.js';
import { makeFolder } from '../../io/files.js';
import { instancePaths, readInstance } from '../../io/instances.js';
import { writeJson } from '../../io/json.js';
import type { ReadOptions } from '../../io/read-options.js';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { failureText, passSentence, verificationTables } from '../../report/verification-text.js';
import { defineCommand, EXIT, type ExitCode } from '../command.js';
import { jsonFlag, listFlag, numberFlag, seedFlag, textFlag } from '../flags.js';
import { note, print, printJson } from '../output.js';

const MS_BETWEEN_LINES = 5000;

function progressLines(): (engine: string, doing: string) => void {
  let lastLine = Date.now();
  return (engine, doing) => {
    if (Date.now() - lastLine < MS_BETWEEN_LINES) return;
    lastLine = Date.now();
    note(`${engine}: ${doing}`);
  };
}

async function readAll(paths: readonly string[], reading: ReadOptions): Promise<Map<string, Instance>> {
  const instances = new Map<string, Instance>();
  for (const path of paths)
    for (const file of await instancePaths(path)) instances.set(file, await readInstance(file, reading));
  return instances;
}

/** An engine that declined every case, or ran out of time on each, has not passed. */
function gaveNoPlan({ held, failure }: Verification): boolean {
  return failure === undefined && held['gives a plan'] === 0;
}

function exitCodeOf(verifications: readonly Verification[]): ExitCode {
  if (verifications.some(({ failure }) => failure?.fatal === false)) return EXIT.checkFailed;
  return verifications.some((one) => one.failure || gaveNoPlan(one)) ? EXIT.engineFailed : EXIT.done;
}

export const verify = defineCommand({
  usage: 'verify [instances..]',
  summary: 'Test engines on random instances, and shrink a failure to its smallest case',
  example: 'haulbench verify --engine ./my-engine.js',
  flags: (parser) =>
    parser
      .positional('instances', { type: 'string', array: true, describe: 'instances to use in place of random ones' })
      .options({
        engine: listFlag('engine', 'an engine to test; may be repeated (default: every built-in engine)'),
        runs: numberFlag(
          'runs',
          `random cases for each engine (default: ${VERIFY_DEFAULTS.runs}, or as many as fit in ${VERIFY_DEFAULTS.seconds} s)`,
          z.int().min(1),
        ),
        seed: seedFlag,
        'time-limit': numberFlag(
          'time-limit',
          `hard limit in seconds for each run (default: ${VERIFY_DEFAULTS.timeLimit})`,
          z.number().positive(),
        ),
        'max-gap': numberFlag('max-gap', 'also fail on a gap above this percentage', z.number().min(0)),
        out: textFlag('out', 'a folder for counterexample.json (default: the current one)'),
        json: jsonFlag,
      }),

  async run({ instances: paths = [], engine, runs, seed, timeLimit, maxGap, out, json }, reading) {
    if (paths.length > 0 && runs !== undefined) throw new InputError('--runs counts random cases; name no instance');
    const named = await readAll(paths, reading);
    if (out !== undefined) await makeFolder(out);
    const engines = engine ?? (await import('../../engines/index.js')).ENGINES.map(({ name }) => name);
    const instances = paths.length > 0 ? [...named.values()] : undefined;

    let written = 0;
    const fileOf = async (instance: Instance): Promise<string> => {
      // A replay that finds nothing smaller leaves the files as they are.
      const source = [...named].find(([, known]) => isDeepStrictEqual(known, instance));
      if (source !== undefined && out === undefined) return source[0];
      const file = join(out ?? '.', ++written === 1 ? 'counterexample.json' : `counterexample-${written}.json`);
      await writeJson(file, instance);
      return file;
    };
    const replayOf = (file: string, engine: string): string =>
      shellCommand([
        ...['haulbench', 'verify', file.replace(/^-/, './-'), '--engine', engine, '--seed', String(seed)],
        ...(timeLimit === undefined ? [] : ['--time-limit', String(timeLimit)]),
        ...(maxGap === undefined ? [] : ['--max-gap', String(maxGap)]),
      ]);

    const verdicts: { data: object; text: string }[] = [];
    const onVerified = async (verification: Verification): Promise<void> => {
      const { engine, failure } = verification;
      if (failure === undefined) {
        const passed = !gaveNoPlan(verification);
        const text = passed
          ? passSentence(verification)
          : `${engine} gave no plan in any case, so nothing was verified.`;
        verdicts.push({ data: { ...verification, passed }, text });
        if (verdicts.length < engines.length) note(text);
        return;
      }
      const file = await fileOf(failure.instance);
      const replay = replayOf(file, engine);
      const data = { ...verification, passed: false, failure: { ...failure, file, replay } };
      verdicts.push({ data, text: failureText(verification, failure, file, replay) });
      if (verdicts.length < engines.length) note(`${engine} breaks "${failure.property}" on ${file}`);
    };

    const options = { engines, instances, runs, seed, timeLimit, maxGap, onProgress: progressLines(), onVerified };
    const verifications = await (await import('../../harness/verify/verify.js')).verify(options);
    const passing = verifications.filter(({ failure }) => failure === undefined);
    const tables = passing.length > 0 ? [verificationTables(passing)] : [];
    if (json) printJson({ version: 1, seed, engines: verdicts.map(({ data }) => data) });
    else print([...tables, ...verdicts.map(({ text }) => text)].join('\n\n'));
    return exitCodeOf(verifications);
  },
});
