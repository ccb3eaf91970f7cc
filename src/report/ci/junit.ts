import type { Findings } from '../../harness/compare/findings.js';
import { byEngine } from '../../harness/compare/groups.js';
import type { Row } from '../../harness/compare/judge.js';
import { brief } from '../../harness/wording.js';
import { groupBy } from '../../model/group-by.js';
import { printable } from '../text.js';

interface Remark {
  message: string;
  replay?: string;
}

interface TestCase {
  name: string;
  seconds: number;
  /** Absent when it passed. */
  mark?: 'failure' | 'error' | 'skipped';
  remarks: Remark[];
}

/** XML has no way to write a control character or a noncharacter, not even as a reference. */
function xml(text: string): string {
  return printable(text)
    .replace(/[\ufffe\uffff]/g, '\ufffd')
    .replace(/[<>&"\n]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function counts(cases: readonly TestCase[]): string {
  const marked = (mark: TestCase['mark']): number => cases.filter((entry) => entry.mark === mark).length;
  const time = cases.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return `tests="${cases.length}" failures="${marked('failure')}" errors="${marked('error')}" skipped="${marked('skipped')}" time="${time}"`;
}

function suiteXml(suite: string, cases: readonly TestCase[]): string {
  const lines = cases.map(({ name, seconds, mark, remarks }) => {
    const start = `    <testcase classname="${xml(suite)}" name="${xml(name)}" time="${seconds.toFixed(3)}"`;
    if (mark === undefined) return `${start}/>`;
    const replay = remarks[0].replay ? `\nreplay: ${remarks[0].replay}` : '';
    const body = xml(remarks.map(({ message }) => message).join('\n') + replay);
    return `${start}><${mark} message="${xml(remarks[0].message)}">${body}</${mark}></testcase>`;
  });
  return [`  <testsuite name="${xml(suite)}" ${counts(cases)}>`, ...lines, '  </testsuite>'].join('\n');
}

/** A suite an engine and a test a run. It has a failure or an error exactly when the command exits with one. */
export function junitXml({ rows, failures, faults }: Findings): string {
  const remarksOn = groupBy([...faults, ...failures], ({ row }) => row);
  const crashed = new Set<Row>(faults.map(({ row }) => row).filter((row) => row.status !== 'invalid'));
  const caseOf = (row: Row): TestCase => {
    const name = row.repeat === undefined ? row.instance : `${row.instance} with seed ${row.seed}`;
    const [run, remarks] = [{ name, seconds: row.seconds }, remarksOn.get(row)];
    if (remarks) return { ...run, mark: crashed.has(row) ? 'error' : 'failure', remarks };
    if (row.message === undefined) return { ...run, remarks: [] };
    return { ...run, mark: 'skipped', remarks: [{ message: brief(row.message) }] };
  };
  const suites = [...byEngine(rows)].map(([engine, runs]): [string, TestCase[]] => [engine, runs.map(caseOf)]);
  const general = remarksOn.get(undefined);
  if (general) suites.push(['gates', [{ name: 'something to judge', seconds: 0, mark: 'failure', remarks: general }]]);
  return documentOf(suites);
}

export function unfinishedXml(message: string): string {
  return documentOf([['comparison', [{ name: 'finishes', seconds: 0, mark: 'error', remarks: [{ message }] }]]]);
}

function documentOf(suites: readonly [string, TestCase[]][]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="haulbench compare" ${counts(suites.flatMap(([, cases]) => cases))}>`,
    ...suites.map(([name, cases]) => suiteXml(name, cases)),
    '</testsuites>\n',
  ].join('\n');
}
