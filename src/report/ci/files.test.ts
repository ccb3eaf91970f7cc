import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { aRow } from '../../../test/harness-support.js';
import { has } from '../../../test/programs.js';
import { findingsOf } from '../../harness/compare/findings.js';
import { benchmarkEntries } from './files.js';
import { junitXml } from './junit.js';
import { markdownSummary } from './markdown.js';

const NAME = '<b>&"x"|`y`\u001b\uffff\n[z](w)';
const rows = [
  aRow('ilp', 'x', null, { status: 'no-plan', message: 'out of time' }),
  aRow('a|b', 'x', 0),
  aRow('a|b', NAME, 2),
  aRow('a|b', 'z', null, { status: 'failed', message: 'no luck' }),
];
const findings = findingsOf(rows, { engines: ['ilp', 'a|b'], maxGap: 1 });

/** By a real XML parser. */
function parsed(xml) {
  const script = `
import json, sys, xml.etree.ElementTree as xml
root = xml.parse(sys.stdin.buffer).getroot()
print(json.dumps([root.attrib, [[case.get('name'), *(mark.tag for mark in case)] for case in root.iter('testcase')]]))`;
  return JSON.parse(execFileSync('python3', ['-c', script], { input: xml, encoding: 'utf8' }));
}

test.runIf(has('python3'))('JUnit has a test a run, and stays well formed whatever a name holds', () => {
  const [totals, cases] = parsed(junitXml(findings));
  expect(totals).toMatchObject({ tests: '4', failures: '1', errors: '1', skipped: '1' });
  expect(cases).toEqual([['x', 'skipped'], ['x'], ['<b>&"x"|`y`\\u001b\ufffd\n[z](w)', 'failure'], ['z', 'error']]);
});

test.runIf(has('python3'))('a gate with nothing to judge is a JUnit failure too', () => {
  expect(parsed(junitXml(findingsOf([aRow('ilp', 'x', 0)], { engines: [], maxGap: 1 })))[0].failures).toBe('1');
});

test('Markdown gives the verdict, and names stay text', () => {
  const markdown = markdownSummary(findings);
  expect(markdown).toMatch(/^## haulbench: a gate failed/);
  expect(markdown).toContain('| a\\|b | 1/3 | 1.000% | 0% to 13.706% | 2.000% | 1 | 1.0 s | 0 |');
  expect(markdown).toContain('on &#60;b&#62;&#38;"x"\\|\\`y\\`\\\\u001b\uffff\\\\n\\[z\\](w): the gap');
  expect(markdown).toContain("\n  `` haulbench compare '<b>");
});

test('benchmark entries are numbers where smaller is better, and unknown figures are left out', () => {
  expect(benchmarkEntries(rows)).toEqual([
    { name: 'ilp: runs not exact', unit: '%', value: 100 },
    { name: 'ilp: failed runs', unit: 'runs', value: 1 },
    { name: 'a|b: mean gap', unit: '%', value: 1, range: '± 12.7062' },
    { name: 'a|b: worst gap', unit: '%', value: 2 },
    { name: 'a|b: runs not exact', unit: '%', value: 66.6667 },
    { name: 'a|b: failed runs', unit: 'runs', value: 1 },
    { name: 'a|b: time', unit: 's', value: 1 },
  ]);
});

test('a table that is cut short in Markdown says so', () => {
  const summaryOf = (engines) => {
    const rows = Array.from({ length: engines }, (_, step) => aRow(`e:step=${step}`, 'x', 1));
    return markdownSummary({ rows, failures: [], faults: [], warnings: [] });
  };
  expect(summaryOf(201)).toContain('These are the first 200 of 201 lines.');
  expect(summaryOf(200)).not.toContain('These are the first');
});
