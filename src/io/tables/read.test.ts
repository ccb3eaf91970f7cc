import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../../test/support.js';
import { instancePaths, readUncertainInstance } from '../instances.js';

const LOADS = 'id,from,to,earliest,latest,count,penalty,ownReward:Van\n';
const TABLES = {
  'lanes.csv': 'from,to,travelTime,emptyCost:Van\nRecife,Natal,1,10\nNatal,Recife,1,\n',
  'fleet.csv': 'location,period,vehicleClass,count\nRecife,0,Van,2\n',
  'loads.csv': `${LOADS}007,Recife,Natal,0,2,4,20,22\n`,
};

function folder(changes) {
  const path = join(scratch(), 'week');
  mkdirSync(path);
  for (const [file, text] of Object.entries({ ...TABLES, ...changes })) {
    if (text !== undefined) writeFileSync(join(path, file), text);
  }
  return path;
}

async function read(changes = {}, options = {}) {
  const path = folder(changes);
  const warnings = [];
  const short = (text) => text.replaceAll(`${path}/`, '').replaceAll(path, 'week');
  try {
    return {
      instance: await readUncertainInstance(path, { ...options, warn: (text) => warnings.push(short(text)) }),
      warnings,
    };
  } catch (error) {
    expect(error.name).toBe('InputError');
    return { faults: short(error.message).split('\n') };
  }
}

test('three tables imply the rest', async () => {
  const { instance, warnings } = await read();
  expect(instance).toMatchObject({ name: 'week', periods: 3, locations: ['Recife', 'Natal'], vehicleClasses: ['Van'] });
  expect(instance.loads[0].id).toBe('007');
  expect(instance.lanes[1].emptyCost).toBeUndefined();
  expect(warnings).toEqual([]);
});

test('faults of every kind come at once, each at its cell', async () => {
  const { faults } = await read({
    'fleet.csv': 'Fleet\n\nlocation,period,vehicleClass,count\nRecfe,0,Van,1.5\n',
    'loads.csv': `${LOADS}a,Recife,Natal,2,1,4,,1.234\n\na,Recife,Natal,0,x,4,-1,0.305\n`,
    'settings.csv': 'setting,value\nholdCost:van,-2\nperiod,4\n',
  });
  expect(faults).toEqual([
    'fleet.csv: row 4, column A (location): "Recfe" is an unknown location (did you mean "Recife"?)',
    'fleet.csv: row 4, column D (count): 1.5 must be a whole number',
    'loads.csv: row 2, column E (latest): 1 is before earliest (2); the window is reversed',
    'loads.csv: row 2, column G (penalty): is empty; it must be a number',
    'loads.csv: row 2, column H (ownReward:Van): 1.234 must have at most two decimals',
    'loads.csv: row 4, column A (id): "a" is repeated; ids must be distinct',
    'loads.csv: row 4, column E (latest): "x" must be a number',
    'loads.csv: row 4, column G (penalty): -1 must not be negative',
    'loads.csv: row 4, column H (ownReward:Van): 0.305 must have at most two decimals',
    'settings.csv: row 2, column B (value): -2 must not be negative',
    expect.stringContaining('row 3, column A (setting): "period" is an unknown setting (did you mean "periods"?)'),
  ]);
});

// biome-ignore format: a case a line
test.each([
  [{ 'fleet.csv': undefined }, 'week: the table "fleet" is missing'],
  [{ 'fleet.csv': '' }, 'fleet.csv: found no header'],
  [{ 'thridParty.csv': '' }, '"thridParty" is an unknown table (did you mean "thirdParty"?)'],
  [{ 'fleet.tsv': '' }, 'fleet.tsv: the table "fleet" is also in fleet.csv'],
  [{ 'loads.csv': LOADS.replace('penalty', 'penality') }, 'row 1: the column "penalty" is missing; "penality" is unknown'],
  [{ 'loads.csv': LOADS.replace('ownReward', 'ownRewrd') }, 'column H: "ownRewrd:Van" must be written "ownReward:Van"'],
  [{ 'loads.csv': LOADS.replace(':Van', '') }, '"ownReward" must be written "ownReward:CLASS"'],
  [{ 'loads.csv': LOADS.replace('\n', ',Count\n') }, 'column I: the column "count" is repeated'],
  [{ 'loads.csv': LOADS.replace('\n', ',own reward: Van\n') }, 'the class "Van" is repeated'],
  [{ 'vehicleClasses.csv': 'name\nVans\n' }, 'row 1, column D (emptyCost:Van): "Van" is an unknown vehicle class (did you mean "Vans"?)'],
  [{ 'locations.csv': 'name\nRecife\nNatal\nNatal\n' }, 'locations.csv: row 4, column A (name): "Natal" is repeated'],
  [{ 'loads.csv': `${LOADS}a,Recife,Natal,0,2,4,20,22,5\n` }, 'row 2: has 9 cells, and the header 8; put quotation marks'],
  [{ 'loads.csv': `${LOADS}a,Recife,Natal,0,2,4,20,1\nb,Recife,Natal,0,2,4,20,5,\n` }, 'row 3: has 9 cells'],
  [{ 'loads.csv': `${LOADS}"a,Recife,Natal,0,2,4,20,22\n` }, 'row 2: a cell that opens with a quotation mark must end with one'],
  [{ 'loads.csv': `${LOADS}a,Recife,Natal,0,2,4,20,1.234\n` }, '"1.234" is ambiguous: it is 1.234 with --decimal point'],
  [{ 'settings.csv': 'setting,value\nversion,2\n' }, 'row 2, column B (value): 2 is newer than this haulbench'],
  [{ 'settings.csv': 'setting,value\nperiods,2\n' }, 'column E (latest): 2 is outside the horizon'],
  [{ 'loads.csv': LOADS + 'a\n'.repeat(1_000_100) }, 'loads.csv: the table has too many rows; the limit is 1000000'],
  [{ 'loads.csv': Buffer.concat([Buffer.from(`${LOADS}ação\n`), Buffer.of(0xe9)]) }, 'loads.csv: line 3 is not UTF-8'],
])('refuses what would be misread (%#)', async (changes, message) => {
  expect((await read(changes)).faults.join('\n')).toContain(message);
});

test('whatever is ignored or doubtful is warned of', async () => {
  const { warnings } = await read({
    'notes.csv': 'call Ana',
    'fleet.csv': 'location,period,vehicleClass,count,Driver,\nRecife,0,Vann,2,Ana,late\n',
    'loads.csv': `${LOADS}a,Recife,Natal,0,2,4,20\n`,
  });
  expect(warnings).toEqual([
    'notes.csv: ignored: "notes" is an unknown table',
    'fleet.csv: row 1, column E: ignored the unknown column "Driver"',
    'fleet.csv: row 1, column F: ignored a column without a heading',
    'loads.csv: row 2: has 7 cells, and the header 8; missing cells count as empty',
    expect.stringContaining('no column names the class "Vann" (did you mean "Van"?), so these trucks can only wait'),
    expect.stringContaining('no truck has the class "Van" (did you mean "Vann"?)'),
    expect.stringContaining('no class can carry the loads'),
  ]);
});

describe('letter case', () => {
  test('is ignored in names', async () => {
    const { instance } = await read({
      'lanes.csv': 'from,to,travelTime,EMPTY COST: VAN\nRecife,Natal,1,3\nNATAL,recife,1,4\n',
    });
    expect(instance.lanes[1]).toEqual({ from: 'Natal', to: 'Recife', travelTime: 1, emptyCost: { Van: 4 } });
  });

  test('tells names apart where the tables do', async () => {
    const { instance } = await read({
      'lanes.csv': 'from,to,travelTime,emptyCost:s,emptyCost:S\na,A,1,3,4\n',
      'fleet.csv': 'location,period,vehicleClass,count\nA,0,S,2\n',
      'loads.csv': LOADS.replace('Van', 's'),
    });
    expect(instance).toMatchObject({
      locations: ['a', 'A'],
      vehicleClasses: ['s', 'S'],
      fleet: [{ location: 'A', vehicleClass: 'S' }],
    });
  });

  test('is not guessed between two names', async () => {
    const { faults } = await read({ 'locations.csv': 'name\nRECIFE\nrecife\nNatal\n' });
    expect(faults[0]).toContain('"Recife" is an unknown location');
  });
});

test('a code page is assumed aloud, or named', async () => {
  const files = { 'loads.csv': Buffer.from(`${LOADS}\xf8\x80,Recife,Natal,0,2,4,20,22\n`, 'latin1') };
  const [assumed, given] = [await read(files), await read(files, { encoding: 'windows-1250' })];
  expect([assumed.instance.loads[0].id, given.instance.loads[0].id]).toEqual(['ø€', 'ř€']);
  expect([assumed.warnings, given.warnings]).toEqual([[expect.stringContaining('use --encoding')], []]);
  expect((await read(files, { encoding: 'klingon' })).faults[0]).toContain('unknown encoding "klingon"');
});

test('a comma is part of the name in a table of one column', async () => {
  const { instance } = await read({ 'locations.csv': 'name\nRecife\nNatal\nSão Paulo, SP\n' });
  expect(instance.locations[2]).toBe('São Paulo, SP');
});

test('a folder of tables is one instance, even with a plan saved in it', async () => {
  const path = folder({ 'plan.json': '{}' });
  expect(await instancePaths(path)).toEqual([path]);
});
