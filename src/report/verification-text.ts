import type { Failure, Verification } from '../harness/verify/verification.js';
import { formatJson } from '../io/json.js';
import { formatGap, formatSeconds, formatTable } from './text.js';

/** A document longer than this is left to its file. */
const MOST_LINES = 40;

/** A column for each engine. A dash marks a property that the engine is not held to. */
export function verificationTables(verifications: readonly Verification[]): string {
  const table = (title: string, cellsOf: (verification: Verification) => Record<string, number | string>): string => {
    const columns = verifications.map(cellsOf);
    const names = new Set(columns.flatMap((cells) => Object.keys(cells)));
    const rows = [...names].map((name) => [name, ...columns.map((cells) => String(cells[name] ?? '-'))]);
    return formatTable([title, ...verifications.map(({ engine }) => engine)], rows);
  };
  return [
    table('cases in which it held', ({ held }) => held),
    table('cases with', ({ exercised, gaps, isPolicy }) =>
      isPolicy ? exercised : { ...exercised, 'a plan at the optimum': gaps.optimal },
    ),
  ].join('\n\n');
}

export function passSentence({ engine, cases, cutShort, seconds, gaps, isPolicy }: Verification): string {
  const worst = gaps.worstPercent === null ? 'no optimum was proved' : `worst gap ${formatGap(gaps.worstPercent)}`;
  const more = cutShort ? ' No more fit in the default time: ask for more with --runs.' : '';
  const passed = `${engine} passed ${cases} ${cases === 1 ? 'case' : 'cases'} in ${formatSeconds(seconds)}`;
  return `${passed}${isPolicy ? ', as a policy' : `; ${worst}`}.${more}`;
}

export function failureText({ engine, cases }: Verification, failure: Failure, file: string, replay: string): string {
  const { property, message, instance, scenarios = [], plan, minimal } = failure;
  const shown = (title: string, document: object): string[] => {
    const lines = formatJson(document).trimEnd().split('\n');
    return lines.length > MOST_LINES ? [] : ['', title, ...lines.map((line) => `  ${line}`)];
  };
  return [
    `${engine} failed on case ${cases}.`,
    ...shown('The instance:', instance),
    ...(instance.loads.some((load) => load.count === undefined) ? shown('The demand that came:', scenarios) : []),
    ...(plan === undefined ? [] : shown('Its plan:', { ...plan, stats: undefined })),
    '',
    `${engine} breaks "${property}": ${message}`,
    `  instance: ${file}${minimal ? '' : ' (shrinking was cut short; the replay goes on with it)'}`,
    `  replay: ${replay}`,
  ].join('\n');
}
