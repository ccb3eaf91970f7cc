import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../test/support.js';
import { fromB, twoTowns } from '../../test/uncertain-support.js';
import { readScenarios, writeScenarios } from './scenarios.js';

const instanceOf = (...ids) =>
  twoTowns([...ids.map((id) => fromB(1, { id, mean: 1 })), fromB(1, { id: 'sure', count: 1 })]);

function read(contents, instance = instanceOf('a', 'São')) {
  const path = join(scratch(), 'scenarios.csv');
  writeFileSync(path, contents);
  return readScenarios(path, instance, { warn() {} });
}

test.each([
  ['a row for each count', 'scenario,load,count\nMon,a,2\nTue,São,1\nWed,,\n'],
  ['rows in any order, which add up', 'count,Load,note,SCENARIO\n1,a,x,7\n1,São,,3\n1,a,,7\n0,a,,1'],
  ['a row for each scenario', 'a,São\n2,0\n,1\n0,0\n'],
  ['a code fence, and a label in wide digits', '```\nscenario,load,count\n1,a,1\n１,a,1\n2,São,1\n3,,\n```\n'],
  ['labels', 'scenario,São,a\nMon,,2\nTue,1\nWed\n'],
  ['an index, and counts with a point', ',a,São\n0,2.0,\n1,,1.0\n2,,\n'],
  [
    'a title, semicolons and a byte-order mark',
    '\ufeffMay\r\n\r\nscenario;load;count\r\n1;a;2\r\n2;São;1\r\n3;a;0\r\n',
  ],
  ['tabs in UTF-16', Buffer.from('\ufeffa\tSão\n2\t0\n0\t1\n0\t0\n', 'utf16le')],
  ['Windows-1252', Buffer.from('a,São\n2,0\n0,1\n0,0\n', 'latin1')],
])('reads %s, and a load that is left out has count 0', async (_, contents) => {
  expect(await read(contents)).toEqual([
    { a: 2, São: 0 },
    { a: 0, São: 1 },
    { a: 0, São: 0 },
  ]);
});

test.each([
  ['', 'the file is empty'],
  ['scenario,load,count\n', 'holds no scenarios'],
  ['day,lane,n\n1,x,2\n', 'row 1: scenarios need the columns scenario, load and count'],
  ['load,count\na,2\n', 'row 1: scenarios need the columns'],
  ['scenario,load,count\n1,Sao,2\n', 'row 2: "Sao" is an unknown load'],
  ['a,b\n1,2\n', 'row 2: "b" is an unknown load'],
  ['scenario,a\nMon,1\nTue,2\nTotal,3\n', 'row 4: this sums up other rows'],
  ['scenario,a\nMon,1\nSub total,1\n', 'row 3: this sums up other rows'],
  ['scenario,a\nMon,1\nTotal geral,1\n', 'row 3: this sums up other rows'],
  ['a,a\n1,2\n', 'the heading "a" is repeated'],
  ['scenario,load,count\n1,sure,2\n', 'row 2: "sure" has a count in the instance, not a mean'],
  ['scenario,load,count\n1,a,1\n1,a,-1\n', 'row 3: the count of "a": "-1" must be a whole number'],
  ['scenario,load,count\n1,a,1.5\n', '"1.5" must be a whole number'],
  ['scenario,load,count\n1,a,two\n', '"two" must be a number'],
  ['scenario,load,count\n1,a,\n', 'row 2: the count is missing'],
  ['scenario,load,count\n,a,1\n', 'row 2: the scenario is missing'],
  ['scenario,load,count\n1,a,1,000\n', 'row 2: has 4 cells'],
])('refuses %j', async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});

test.each(['csv', 'json'])('what is written as %s reads back, whatever the ids', async (extension) => {
  const ids = ['=1+1', 'a, "b"', '__proto__', 'count', '7', 'São'];
  const scenarios = [0, 1, 2].map((count) => Object.fromEntries(ids.map((id, at) => [id, count * (at + 1)])));
  const path = join(scratch(), `scenarios.${extension}`);
  await writeScenarios(path, scenarios);
  expect(await readScenarios(path, instanceOf(...ids))).toEqual(scenarios);
});
