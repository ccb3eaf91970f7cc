import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { generated, knownOptima, named, ROOT, scratch } from '../../test/support.js';
import { doubtsAbout } from '../model/doubts/doubts.js';
import { formatCsv } from './csv.js';
import { MOST_FILE_BYTES } from './files.js';
import { readInstance, readUncertainInstance, writeInstance } from './instances.js';

const AWKWARD = [
  ...['=1+1', '+1', '-1', '@A1', '\t=1', ' =1', '＝1', "'=1", "''", `'"a"`, '="007"', "'s-Hertogenbosch", 'a;=1'],
  ...['', ' ', 'a ', 'a', 'A', 'a b', 'a_b', '007', '7', '1.234', 'a:b', 'a,"b"', 'a\r\nb', 'name', 'sep=;', 'TRUE'],
  ...[
    '../up',
    '\x1b[2J',
    '\0',
    '\ud800',
    '\ufffd',
    '\ufeffa',
    '_x0041_',
    '<&>',
    '__proto__',
    'constructor',
    'é',
    'e\u0301',
    '🚚',
  ],
];

/** Each name is a location, a class and a load. */
function instanceNaming(names) {
  const money = Object.fromEntries(names.map((name, index) => [name, index + 0.5]));
  return {
    version: 1,
    name: names[0],
    periods: 2,
    locations: names,
    vehicleClasses: names,
    lanes: names.map((name) => ({ from: name, to: name, travelTime: 1 })),
    holdCost: money,
    fleet: names.map((name) => ({ location: name, period: 0, vehicleClass: name, count: 1 })),
    loads: names.map((id) => ({
      id,
      from: id,
      to: id,
      earliest: 0,
      latest: 0,
      count: 1,
      ownReward: money,
      penalty: 0,
    })),
  };
}

/** An empty map means what an absent one does. */
const withoutEmptyMaps = (instance) =>
  JSON.parse(JSON.stringify(instance, (_, value) => (JSON.stringify(value) === '{}' ? undefined : value)));

describe.each(['tables', 'book.xlsx'])('a round trip through %s', (file) => {
  async function roundTrip(instance) {
    const path = join(scratch(), file);
    await writeInstance(path, instance);
    const warnings = [];
    const read = await readUncertainInstance(path, { warn: (message) => warnings.push(message) });
    // Nothing is ignored or assumed: the only doubts are those about the instance itself.
    expect(warnings).toHaveLength([...doubtsAbout(instance)].length);
    return read;
  }

  test.each(['example', ...knownOptima('edge').map(({ name }) => name)])('keeps %s', async (name) => {
    expect(await roundTrip(named(name))).toStrictEqual(withoutEmptyMaps(named(name)));
  });

  test('keeps $schema, and means beside counts', async () => {
    const instance = { $schema: './schema.json', ...(await generated('paper:demand=poisson')) };
    instance.loads[0].mean = 1.234;
    instance.loads[1] = { ...instance.loads[1], mean: undefined, count: 3 };
    expect(await roundTrip(instance)).toEqual(instance);
  });

  test('keeps a calendar', async () => {
    const instance = { ...named('example'), calendar: { start: '2026-05-01T06:30', periodMinutes: 240 } };
    expect(await roundTrip(instance)).toEqual(instance);
  });

  test('keeps awkward names', async () => {
    expect(await roundTrip(instanceNaming(AWKWARD))).toEqual(instanceNaming(AWKWARD));
  });

  test('keeps any names', async () => {
    const name = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...`aA '"=-:,;_\u200b`) }));
    const kept = fc.asyncProperty(fc.uniqueArray(name, { minLength: 1 }), async (names) => {
      expect(await roundTrip(instanceNaming(names))).toEqual(instanceNaming(names));
    });
    await fc.assert(kept, { seed: 1, numRuns: 40 });
  });

  test('of version 1 still opens', async () => {
    expect(await readInstance(join(ROOT, 'test/fixtures/formats', `instance-1-${file}`))).toEqual(named('example'));
  });
});

test('no name starts a formula, steers a terminal or names a file', async () => {
  const folder = scratch();
  await writeInstance(join(folder, 'out'), instanceNaming(AWKWARD));
  expect(readdirSync(folder, { recursive: true })).toHaveLength(7);
  const texts = readdirSync(join(folder, 'out')).map((file) => readFileSync(join(folder, 'out', file), 'utf8'));
  expect(texts.join('')).not.toMatch(/(?!\n)\p{Cc}/u);
  const results = formatCsv(
    ['name'],
    AWKWARD.map((name) => ({ name })),
  );
  const cells = [...texts, results].flatMap((text) => parse(text, { bom: true }).flat());
  expect(cells.filter((cell) => /^\s*[-=+@＝]/.test(cell))).toEqual([]);
});

test('a negative number is written as a number', () => {
  expect(formatCsv(['a', 'b'], [{ a: -1.5, b: '-1.5' }])).toBe("a,b\n-1.5,'-1.5\n");
});

test('tables written over others keep none of their offers, and never stand beside rivals', async () => {
  const folder = scratch();
  await writeInstance(folder, named('example'));
  await writeInstance(folder, { ...named('example'), thirdParty: undefined });
  expect((await readInstance(folder)).thirdParty).toEqual([]);
  writeFileSync(join(folder, 'Third Party.csv'), 'mine');
  await expect(writeInstance(folder, named('example'))).rejects.toThrow('Third Party.csv: this table would clash');
});

test('broken JSON is placed by its line, and a vast file is refused unread', async () => {
  const path = join(scratch(), 'in.json');
  writeFileSync(path, '{\n  "version": 1,\n}');
  await expect(readInstance(path)).rejects.toThrow(/in.json: not valid JSON: .* at line 3, column 1/);
  truncateSync(path, MOST_FILE_BYTES + 1);
  await expect(readInstance(path)).rejects.toThrow('the file is too large; the limit is 128 MiB');
});
