import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeExcelFile from 'write-excel-file/node';
import { knownOptima, named, scratch, solved } from '../../../test/support.js';
import { readInstance } from '../instances.js';
import { sheetsOf } from './sheets.js';

// A reference instance with large sums, under names that test the encodings.
const { optimum } = knownOptima('edge').find(({ name }) => name === 'edge/millions');
const NAMES = { L0: 'São Paulo, SP', L1: '007', L2: 'D’Oeste; €', S: 'Big Rig', T: 'Baú' };
const clean = JSON.parse(
  JSON.stringify(named('edge/millions')).replace(/"(L\d|S|T)"/g, (_, name) => `"${NAMES[name]}"`),
);

const same = (value) => value;
const numbers = (format) => (rows) =>
  rows.map((row) => row.map((cell) => (typeof cell === 'number' ? format(cell) : cell)));
const local = (locale, currency) =>
  numbers((value) =>
    value.toLocaleString(
      locale,
      Number.isInteger(value) && value < 100 ? {} : { minimumFractionDigits: 2, ...currency },
    ),
  );
const headings =
  (change) =>
  ([header, ...rows]) => [header.map(change), ...rows];
const titled = (rows) => [['Week 12, from the depot; draft'], [], ...rows];
const spaced = (name) =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(':', ' : ')
    .toUpperCase();
const reais = local('pt-BR', { style: 'currency', currency: 'BRL' });

const FORMS = {
  'UTF-8': {},
  'UTF-8 with a byte-order mark': { text: (text) => `\ufeff${text}` },
  'UTF-16 with tabs, as Excel saves Unicode text': { encoding: 'utf-16', delimiter: '\t', extension: 'txt' },
  'UTF-16, big-endian, without a mark': { encoding: 'utf-16be' },
  'Windows-1252': { encoding: 'windows-1252' },
  'decomposed accents in one table': { text: (text) => (text.startsWith('id') ? text.normalize('NFD') : text) },
  'Windows and old Mac line ends': { text: (text) => text.replaceAll('\n', text.startsWith('id') ? '\r' : '\r\n') },
  semicolons: { delimiter: ';' },
  'a sep= line': { delimiter: '^', text: (text) => `sep=^\r\n${text}` },
  'spaces after the commas': { delimiter: ', ', quoted: true },
  'decimal commas': { delimiter: ';', rows: numbers((value) => String(value).replace('.', ',')) },
  'decimal commas between commas': { rows: local('de-DE') },
  'thousands separators': { rows: local('en-US') },
  'spaces for thousands': { delimiter: ';', rows: local('fr-FR') },
  'dollars in accounting format': {
    rows: local('en-US', { style: 'currency', currency: 'USD', currencySign: 'accounting' }),
  },
  'a title above the header': { rows: titled },
  'empty rows': { rows: (rows) => rows.flatMap((row) => [row, [], row.map(() => '')]) },
  'a note column': { rows: (rows) => rows.map((row, index) => [index === 0 ? 'Notes' : 'say "ok"\nlater', ...row]) },
  'columns in another order': { rows: (rows) => rows.map((row) => row.toReversed()) },
  'capitals and spaces in headings and file names': { rows: headings(spaced), title: spaced, extension: 'CSV' },
  'snake case, in class names too': {
    rows: headings((name) => spaced(name).replace(/ : /, ':').replaceAll(' ', '_').toLowerCase()),
  },
  'no lists of names': { without: ['locations', 'vehicleClasses'], rows: headings(spaced) },
  'Excel in Brazil': { encoding: 'windows-1252', delimiter: ';', rows: (rows) => titled(reais(rows)) },
};

async function expectOptimum(path) {
  const instance = await readInstance(path, { warn() {} });
  expect(instance.locations.toSorted()).toEqual(clean.locations.toSorted());
  expect(instance.loads).toEqual(clean.loads);
  expect((await solved(instance, 'ilp')).run).toMatchObject({ status: 'optimal', objective: optimum });
}

test.each(Object.entries(FORMS))('tables give the optimum of the clean file: %s', async (_, form) => {
  const { rows = same, text = same, title = same, encoding = 'utf8', extension = 'csv', delimiter, quoted } = form;
  const folder = scratch();
  for (const [name, cells] of sheetsOf(clean)) {
    if (form.without?.includes(name)) continue;
    const csv = text(stringify(rows(cells), { delimiter, quoted }));
    writeFileSync(join(folder, `${title(name)}.${extension}`), iconv.encode(csv, encoding));
  }
  await expectOptimum(folder);
});

test.each([
  ['plain', same, same],
  ['titles, capitals and numbers typed as text', (rows) => titled(headings(spaced)(reais(rows))), spaced],
])('a workbook gives the optimum of the clean file: %s', async (_, rows, title) => {
  const path = join(scratch(), 'Week 12.XLSX');
  const sheets = [...sheetsOf(clean)].map(([name, cells]) => ({ sheet: title(name), data: rows(cells) }));
  await writeExcelFile([{ sheet: 'Read me', data: [['For March']] }, ...sheets]).toFile(path);
  await expectOptimum(path);
});

test.each(['utf8', 'utf-16le', 'utf-16be'])('JSON in %s gives it too, with or without a mark', async (encoding) => {
  for (const addBOM of [true, false]) {
    const path = join(scratch(), 'instance.json');
    writeFileSync(path, iconv.encode(JSON.stringify(clean), encoding, { addBOM }));
    await expectOptimum(path);
  }
});
