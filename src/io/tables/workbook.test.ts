import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { unzipSync, Zip, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { named, scratch } from '../../../test/support.js';
import { readInstance, writeInstance } from '../instances.js';

/** The example as a workbook, with the XML of the cell that holds its first empty cost replaced. */
async function withCell(xml) {
  const path = join(scratch(), 'book.xlsx');
  await writeInstance(path, named('example'));
  const parts = unzipSync(readFileSync(path));
  const lanes = 'xl/worksheets/sheet4.xml';
  parts[lanes] = Buffer.from(
    Buffer.from(parts[lanes])
      .toString()
      .replace(/<c r="D2".*?<\/c>/, xml),
  );
  writeFileSync(path, zipSync(parts));
  return path;
}

test.each([
  ['<c r="D2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"#DIV/0!" must be a number'],
  ['<c r="D2"><f>5*2</f><v></v></c>', '"#FORMULA NEVER CALCULATED" must be a number'],
  ['<c r="D2" t="d"><v>2024-05-10</v></c>', 'a date must be a number'],
  ['<c r="D2" t="b"><v>1</v></c>', 'true must be a number'],
])('%s is refused, not read as "cannot"', async (xml, message) => {
  await expect(readInstance(await withCell(xml))).rejects.toThrow(
    `book.xlsx, sheet "lanes": row 2, column D (emptyCost:S): ${message}`,
  );
});

test('a formula gives its result, and an empty result is an empty cell', async () => {
  const costs = async (xml) => (await readInstance(await withCell(xml))).lanes[0].emptyCost;
  expect(await costs('<c r="D2"><f>0.1+0.2</f><v>0.30000000000000004</v></c>')).toEqual({ S: 0.3, T: 12 });
  expect(await costs('<c r="D2" t="str"><f>""</f><v></v></c>')).toEqual({ T: 12 });
});

test('a stray cell in the far corner is refused before the sheet is filled in', async () => {
  const path = await withCell('<c r="XFD1048576"><v>1</v></c>');
  await expect(readInstance(path)).rejects.toThrow('a sheet spans 1048576 rows and 16384 columns');
});

test('a small workbook that unpacks past the limit is refused', async () => {
  const path = join(scratch(), 'book.xlsx');
  const sheet = Buffer.alloc(2 ** 27 + 1);
  // Packed by zlib, since fflate takes seconds over it.
  const entry = { filename: 'xl/worksheets/sheet1.xml', size: sheet.length, crc: crc32(sheet), compression: 8 };
  const zip = new Zip((_, chunk) => appendFileSync(path, chunk));
  zip.add(entry);
  entry.ondata(null, deflateRawSync(sheet, { level: 1 }), true);
  zip.end();
  await expect(readInstance(path)).rejects.toThrow(/unpacks to \d+ bytes; the limit is 128 MiB/);
});

test.each([
  ['book.xlsx', 'from,to', 'not a valid .xlsx workbook'],
  ['book.xlsx', zipSync({ 'a.xml': Buffer.from('<a/>') }), 'not a valid .xlsx workbook'],
  ['book.xlsx', Buffer.from('d0cf11e0a1b1', 'hex'), 'save it as .xlsx, without a password'],
  ['book.ods', zipSync({}), 'save it as .xlsx'],
])('%s that cannot be read says why (%#)', async (file, contents, message) => {
  const path = join(scratch(), file);
  writeFileSync(path, contents);
  await expect(readInstance(path)).rejects.toThrow(message);
});

/** The example as a workbook, with its parts rewritten. */
async function rewritten(change) {
  const path = join(scratch(), 'book.xlsx');
  await writeInstance(path, named('example'));
  const parts = Object.entries(unzipSync(readFileSync(path)));
  const changed = parts.map(([name, bytes]) => [name, Buffer.from(change(Buffer.from(bytes).toString(), name))]);
  writeFileSync(path, zipSync(Object.fromEntries(changed)));
  const warnings = [];
  return { instance: await readInstance(path, { warn: (message) => warnings.push(message) }), warnings };
}

const prefixed = (xml) => xml.replace(/<(\/?)(?=[a-z])/g, '<$1x:').replace('xmlns=', 'xmlns:x=');

test('tags may have a namespace prefix, and rows may go without an address', async () => {
  const read = await rewritten((xml, name) =>
    name.includes('worksheets/sheet') && !name.endsWith('rels') ? prefixed(xml.replace(/<row r="\d+"/g, '<row')) : xml,
  );
  expect(read).toEqual({ instance: named('example'), warnings: [] });
});

test('a cell without an address follows the one before it', async () => {
  expect((await readInstance(await withCell('<c><v>7</v></c>'))).lanes[0].emptyCost).toEqual({ S: 7, T: 12 });
});

test('a hidden row is read, with a warning', async () => {
  const { instance, warnings } = await rewritten((xml, name) =>
    name.endsWith('sheet4.xml') ? xml.replace('<row r="3"', '<row hidden="1" r="3"') : xml,
  );
  expect(instance).toEqual(named('example'));
  expect(warnings).toEqual([expect.stringContaining('sheet "lanes": hidden rows are read like the others: 3')]);
});
