import { expect, test } from 'vitest';
import { markShownBy, readNumber } from './numbers.js';

const read = (text, mark) => readNumber(text, () => mark);

// biome-ignore format: forms of a kind share a line
test.each(Object.entries({
  '007': 7, '12.5': 12.5, '12,5': 12.5, ',5': 0.5, '0,305': 0.305, '1234.567': 1234.567, '+3': 3, '1,5E+03': 1500,
  '1,234.50': 1234.5, '1.234,50': 1234.5, '1.234.567': 1234567, '1,234,567': 1234567, '1,23,456': 123456,
  '1 234,5': 1234.5, '1\u00a0234': 1234, '1\u202f234,5': 1234.5, "1'234.5": 1234.5,
  'R$ 1.234,50': 1234.5, '$12': 12, '12,50 €': 12.5, 'BRL 7': 7, 'Rs. 40': 40, 'R$ -': 0,
  '-R$ 5,00': -5, 'R$ -5,00': -5, '($5.00)': -5, '$ (5.00)': -5, '5-': -5, '−5': -5, '-0': 0,
}))('%s is %d', (text, value) => {
  expect(read(text)).toBe(value);
});

test.each([
  '-',
  'n/a',
  '#N/A',
  'NaN',
  'Infinity',
  '0x10',
  '12%',
  '1,2,3',
  '1.23.4',
  '12 34',
  '5$5',
  '--5',
  '-5-',
  '(5',
  '.',
  'e5',
  '10²',
  '1/2',
  '12 km',
])('%s is no number', (text) => {
  expect(read(text)).toEqual({ refusal: `"${text}" must be a number` });
});

test('an ambiguous number is settled by the decimal mark, and never guessed', () => {
  expect(read('1.234').refusal).toBe(
    '"1.234" is ambiguous: it is 1.234 with --decimal point, and 1234 with --decimal comma',
  );
  expect([read('1.234', 'comma'), read('1,234', 'point'), read('12.5', 'comma')]).toEqual([1234, 1234, 12.5]);
});

test('a table shows its mark only if its numbers agree', () => {
  expect([['7', '1.234', '12,5'], ['1,234,567'], ['12,5', '12.5'], ['1.234']].map(markShownBy)).toEqual([
    'comma',
    'point',
    undefined,
    undefined,
  ]);
});
