import { mkdirSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FAMILIES } from '../src/families/index.js';
import { loadCases } from '../src/harness/compare/cases.js';
import { entryOf, parseEntry, problemHash, storedForm } from '../src/harness/compare/references/entry.js';
import { entryPath, improveEntry, withReferences } from '../src/harness/compare/references/folder.js';
import { findSuite, SUITE_REFERENCES } from '../src/harness/compare/suites.js';
import { compare } from '../src/index.js';
import { checkPlan } from '../src/model/checker/check.js';
import { ACTOR } from './harness-support.js';
import { haulbench, named, ROOT, scratch, solved } from './support.js';

// Without a cost of waiting, so that the actor's idle plan is valid.
const instance = { ...named('example'), holdCost: {} };
const knownIn = async (folder) => (await withReferences([{ instance }], [folder]))[0].known;

async function offerOf(engine) {
  const { plan } = await solved(instance, engine);
  return entryOf(engine, plan, checkPlan(instance, plan).certifiedBound);
}
const [optimal, idle] = [await offerOf('ilp'), await offerOf(join(ROOT, ACTOR))];
/** The idle plan, with the certificate of another run. */
const { loaded, outsourced, empty, missed, objective } = idle.plan;
const priced = await offerOf('adp-priced');
const certified = {
  ...priced,
  plan: { ...priced.plan, status: 'feasible', loaded, outsourced, empty, missed, objective },
};

test('with references a gate needs no ilp run, and a worse run changes no entry', async () => {
  const references = join(scratch(), 'new');
  await compare({ instances: [instance], engines: ['ilp'], references, updateReferences: true });
  const before = readFileSync(entryPath(references, instance), 'utf8');
  const renamed = { ...instance, name: 'another', lanes: instance.lanes.toReversed() };
  const options = { instances: [renamed], engines: [`${ACTOR}:act=boast`, ACTOR], references, maxGap: 1 };
  const { rows, passed } = await compare({ ...options, updateReferences: true });
  expect(rows).toMatchObject([
    { status: 'invalid', message: expect.stringContaining('has a checked plan worth 5.00') },
    { reference: 5, referenceKind: 'optimum', bestKnown: 5, gapPercent: rows[1].gapToBestPercent },
  ]);
  expect([passed, readFileSync(entryPath(references, instance), 'utf8')]).toEqual([false, before]);
});

test("no bound but the ILP's or a certificate's is recorded", async () => {
  const references = scratch();
  await compare({ instances: [instance], engines: [`${ACTOR}:act=solve`], references, updateReferences: true });
  expect(await knownIn(references)).toMatchObject({ objective: 5, provedBound: null });
});

test('updates side by side keep the best plan of one and the certificate of another', async () => {
  const folder = scratch();
  await Promise.all([idle, certified, optimal, idle].map((offer) => improveEntry(folder, instance, offer)));
  expect(await knownIn(folder)).toMatchObject({ objective: 5, provedBound: priced.plan.bound });
  expect(readdirSync(folder)).toEqual([`${problemHash(instance)}.json`]);
  expect(await improveEntry(folder, instance, certified)).toBe(false);
});

test('a change to any figure of an instance makes it another', () => {
  expect(problemHash({ ...instance, holdCost: { ...instance.holdCost, T: 0 } })).toBe(problemHash(instance));
  expect(problemHash({ ...instance, loads: [{ ...instance.loads[0], penalty: 21 }] })).not.toBe(problemHash(instance));
});

test.each([
  ['"objective": 5', '"objective": 6', 'it earns 5.00'],
  ['"bound":9', '"bound":5', 'changed since it was written'],
  [/"prices": \[.*?\],/s, '', 'its bound has no certificate'],
  [/"prices": \[.*?\]/s, '"prices": [{"load":"AB1","price":900}]', 'not supported by its prices'],
  [/"stats".*/s, '', 'not valid JSON'],
])('a damaged entry is named, and no update writes over it: %s', async (from, to, message) => {
  const folder = scratch();
  await improveEntry(folder, instance, { ...priced, proof: { engine: 'ilp', bound: 9 } });
  const path = entryPath(folder, instance);
  writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  await expect(knownIn(folder)).rejects.toThrow(new RegExp(`"example" is damaged.*\n${path}: .*${message}`));
  await expect(improveEntry(folder, instance, optimal)).rejects.toThrow('damaged');
});

test('a plan above a recorded bound exits 1 with no gate set, and the entry is left for a person', async () => {
  const folder = scratch();
  const text = JSON.stringify(storedForm(instance, { ...idle, proof: { engine: 'ilp', bound: 3 } }));
  writeFileSync(entryPath(folder, instance), text);
  const flags = ['--engine', 'adp', '--references', folder, '--update-references'];
  const file = join(scratch(), 'instance.json');
  writeFileSync(file, JSON.stringify(instance));
  const { status, stderr } = await haulbench('compare', file, ...flags);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/contradiction: .* worth 5.00, .* a bound of 3.00/)]);
  expect(readFileSync(entryPath(folder, instance), 'utf8')).toBe(text);
});

test('a version 1 entry opens', async () => {
  const stored = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/formats/reference-v1.json'), 'utf8'));
  expect(await parseEntry(named('example'), stored, 'entry')).toMatchObject({
    plan: { objective: 4 },
    proof: { bound: 4 },
  });
});

test('every instance of a suite has a sound reference, and they are all that ships', async () => {
  const casesOf = (name) => loadCases({ paths: [], families: [], seed: 1, suite: findSuite(name) });
  const [small, standard, large] = await Promise.all(['small', 'standard', 'large'].map(casesOf));
  const cases = await withReferences([...small, ...standard, ...large], [SUITE_REFERENCES]);
  expect(cases.filter(({ known }) => !Number.isFinite(known?.provedBound)).map(({ name }) => name)).toEqual([]);
  const files = readdirSync(SUITE_REFERENCES).map((file) => join(SUITE_REFERENCES, file));
  expect(files.sort()).toEqual(cases.map(({ known }) => known.source).sort());
  expect(files.reduce((sum, file) => sum + statSync(file).size, 0)).toBeLessThan(5e6);
  expect(standard.length).toBeGreaterThanOrEqual(30);
  expect(new Set(standard.map(({ group }) => group.split(':')[0]))).toEqual(new Set(FAMILIES.map(({ name }) => name)));
});

test('the first edition keeps its instances', () => {
  expect(['small@1', 'standard@1', 'large@1'].map((name) => findSuite(name).members.length)).toEqual([12, 32, 5]);
  expect(findSuite('standard').members.slice(0, 32)).toEqual(findSuite('standard@1').members);
});

test("a suite's instance is replayed by its name, whatever the seed", async () => {
  const { rows, failures } = await compare({ suite: 'small/hub-2', engines: [ACTOR], seed: 7, maxGap: 0 });
  expect(rows).toMatchObject([{ instance: 'hub-2', seed: 7, referenceKind: 'optimum' }]);
  expect(failures[0].replay).toContain('compare --suite small@2/hub-2 --seed 7');
  expect(() => findSuite('standrd')).toThrow('choose from small, standard, large');
});

test('what a killed process left half written is removed, and nothing else', async () => {
  const [references, out] = [scratch(), scratch()];
  const [draft, kept] = [`${'a'.repeat(24)}.json.3141592653`, 'results.csv.1'];
  for (const path of [join(references, draft), join(out, 'results.csv.271828182'), join(out, kept)])
    writeFileSync(path, '');
  mkdirSync(join(out, '.lock'));
  for (const [name, time] of Object.entries({ '.lock': 5000, 'results.csv.271828182': 5001, [kept]: 1000 })) {
    utimesSync(join(out, name), time, time);
  }
  await compare({ instances: [instance], engines: ['adp'], references, updateReferences: true, out });
  expect(readdirSync(references)).toEqual([`${problemHash(instance)}.json`]);
  expect(readdirSync(out).filter((name) => /\.\d+$/.test(name))).toEqual([kept]);
});
