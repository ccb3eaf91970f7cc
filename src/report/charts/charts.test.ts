import { expect, test } from 'vitest';
import { ENGINES } from '../../engines/index.js';
import { layered } from './chart.js';
import { draw } from './draw.js';
import { shorten } from './labels.js';
import { markup } from './markup.js';
import { LOSS, paletteOf } from './palette.js';

test('a template escapes text, and only text', () => {
  const name = `<b a="1">&'\u0000\ud800`;
  expect(markup`<p>${name}${[markup`<br>`, false, 0]}</p>`.text).toBe(
    '<p>&#60;b a=&#34;1&#34;&#62;&#38;&#39;\\u0000\ufffd<br>0</p>',
  );
});

test('a long name keeps both ends, and whole characters', () => {
  expect(shorten('adp-paper:alpha=0.05', 11)).toBe('adp-p…=0.05');
  expect(shorten('🚚'.repeat(9), 5)).toBe('🚚🚚…🚚🚚');
});

test('a built-in engine keeps its look whatever it is compared with', () => {
  const look = paletteOf(['adp'])('adp');
  expect(paletteOf(['./mine.js', 'ilp', 'adp:iterations=5'])('adp:iterations=5')).toEqual({
    ...look,
    name: 'adp:iterations=5',
  });
});

test('every built-in engine has a colour of its own, which no spec with options takes from it', () => {
  const colours = ENGINES.map(({ name }) => paletteOf([name])(name).colour);
  expect(new Set(colours).size).toBe(ENGINES.length);
  ENGINES.forEach(({ name }, at) => {
    expect(paletteOf(['./mine.js', `${name}:a=1`, name])(name).colour).toBe(colours[at]);
  });
});

test("a plug-in's look follows from its spec, and not from its label or its place in the list", () => {
  const engines = ['ilp', 'adp:iterations=9', 'adp:iterations=5', './mine.js', './theirs.js', 'myopic'];
  expect(engines.map(paletteOf(engines.toReversed()))).toEqual(engines.map(paletteOf(engines)));
  const { colour } = paletteOf(['./mine.js'])('./mine.js');
  expect(paletteOf(['./another.js', 'ilp', 'adp', './mine.js:label=M'])('./mine.js:label=M').colour).toBe(colour);
});

test('many engines all look different, and none like a loss', () => {
  const engines = ['ilp', ...Array.from({ length: 20 }, (_, index) => `adp:iterations=${index}`)];
  const looks = engines.map(paletteOf(engines));
  expect(new Set(looks.slice(0, 9).map(({ colour }) => colour)).size).toBe(9);
  expect(new Set(looks.map(({ colour, shape }) => colour + shape)).size).toBe(21);
  expect(looks.map(({ colour }) => colour)).not.toContain(LOSS);
});

test('an error inside vega is thrown, not just logged', async () => {
  const layer = { data: { values: [{}] }, transform: [{ calculate: 'datum.no.such', as: 'x' }], mark: 'point' };
  await expect(draw({ name: 'broken', title: 'broken', spec: layered(50, [layer]) })).rejects.toThrow(/such/);
});
