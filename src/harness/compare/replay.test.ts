import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { replayCommand, shellCommand } from './replay.js';

test('a shell reads back exactly the words', () => {
  const words = ['plain', 'two words', "it's", '$HOME', '`x`', '*', '', '~', 'São Paulo', 'a;b', '\\', '#', '{a,b}'];
  const echoed = execFileSync('sh', ['-c', shellCommand(['printf', '%s\\n', ...words])], { encoding: 'utf8' });
  expect(echoed.split('\n').slice(0, -1)).toEqual(words);
});

test('a replay keeps the seed, the engines, the time limit and the gates', () => {
  expect(replayCommand({ source: ['a b.json'], seed: 7 }, { engines: ['ilp', 'adp'], timeLimit: 2, maxGap: 0 })).toBe(
    "haulbench compare 'a b.json' --seed 7 --engine ilp --engine adp --time-limit 2 --max-gap 0",
  );
});
