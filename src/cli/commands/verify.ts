import { texts } from '../../library/rules.js';
import { type EngineVerdict, runVerification, VERIFY_RULES } from '../../library/verify.js';
import { failureText, passSentence, verificationTables } from '../../report/verification-text.js';
import { defineCommand, EXIT, type ExitCode } from '../command.js';
import { jsonFlag } from '../flags.js';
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

function textOf(verdict: EngineVerdict): string {
  const { engine, passed, failure } = verdict;
  if (failure) return failureText(verdict, failure, failure.file ?? '', failure.replay ?? '');
  return passed ? passSentence(verdict) : `${engine} gave no plan in any case, so nothing was verified.`;
}

function noteVerdict(verdict: EngineVerdict, isLast: boolean): void {
  const { engine, failure } = verdict;
  if (!isLast) note(failure ? `${engine} breaks "${failure.property}" on ${failure.file}` : textOf(verdict));
}

function exitCodeOf(verdicts: readonly EngineVerdict[]): ExitCode {
  if (verdicts.some(({ failure }) => failure?.fatal === false)) return EXIT.checkFailed;
  return verdicts.every(({ passed }) => passed) ? EXIT.done : EXIT.engineFailed;
}

export const verify = defineCommand({
  usage: 'verify [instances..]',
  summary: 'Test engines or policies on random instances, and shrink a failure to its smallest case',
  example: 'haulbench verify --engine ./my-engine.js',
  positionals: { instances: texts.describe('instances to use in place of random ones') },
  flags: { ...VERIFY_RULES, json: jsonFlag },

  async run({ json, ...options }, reading) {
    const host = { reading, folder: '.', onProgress: progressLines(), onVerdict: noteVerdict };
    const result = await runVerification(options, host);
    const passing = result.engines.filter(({ failure }) => failure === undefined);
    const kinds = [passing.filter(({ isPolicy }) => !isPolicy), passing.filter(({ isPolicy }) => isPolicy)];
    const tables = kinds.filter((some) => some.length > 0).map(verificationTables);
    if (json) printJson(result);
    else print([...tables, ...result.engines.map(textOf)].join('\n\n'));
    return exitCodeOf(result.engines);
  },
});
