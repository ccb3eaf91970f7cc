import { expect, test } from 'vitest';
import { formatSpec, parseSpec } from './spec.js';

const optionsOf = (text) => Object.fromEntries(parseSpec(text).options);

test.each([
  ['a="1,2",b=3', { a: '1,2', b: '3' }],
  ["b=3,a='x=1,y=2'", { b: '3', a: 'x=1,y=2' }],
  ['a="say ""so"", twice",b=""', { a: 'say "so", twice', b: '' }],
  ['a=it\'s,b=5",c={"x":1},d="open', { a: "it's", b: '5"', c: '{"x":1}', d: '"open' }],
  ['a="C:\\my, plans\\",b=D:\\x', { a: 'C:\\my, plans\\', b: 'D:\\x' }],
])('the options %s are read, and written back', (list, options) => {
  expect(optionsOf(`./e.js:${list}`)).toEqual(options);
  expect(optionsOf(formatSpec('e', new Map(Object.entries(options))))).toEqual(options);
});

test.each(['C:\\my engines\\e.js', 'c:/e.js', '.\\e.js', '..\\e.js', '\\\\server\\share\\e.js', '/a:b/e,1.js'])(
  '%s is a path',
  (name) => {
    expect(parseSpec(name)).toMatchObject({ kind: 'module', name });
    expect(parseSpec(`${name}:start=D:\\p.json`)).toMatchObject({ name, options: new Map([['start', 'D:\\p.json']]) });
    expect(parseSpec(`exec:${name}`)).toMatchObject({ kind: 'executable', name });
  },
);

test.each([
  ['e:', 'the option "" must be written key=value'],
  ['e:a=1,', 'the option "" must be written key=value'],
  ['e:a=1,2', 'a value that holds a comma key="a,b"'],
  ['e:a="1,2', 'a value that holds a comma key="a,b"'],
])('%s is refused', (text, message) => {
  expect(() => parseSpec(text)).toThrow(message);
});
