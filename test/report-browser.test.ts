import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { paletteOf } from '../src/report/charts/palette.js';
import { has, pathOf } from './programs.js';
import { haulbench, named } from './support.js';

const executablePath = pathOf('chromium');
const QUIET = ['gpu', 'quic', 'background-networking', 'component-update', 'sync'].map((part) => `--disable-${part}`);

const NAME = `</title></svg><script>alert(1)</script><img src=x>"'&amp;`;
const ADP = 'adp:iterations=3,start=cold';

/** The example under awkward names, one of which XML cannot hold. */
function awkward(name) {
  const text = JSON.stringify(named('example'))
    .replaceAll('"A"', '"<b>A</b>"')
    .replaceAll('"B"', '"__proto__"')
    .replaceAll('"S"', JSON.stringify(`']\u0001"&`));
  return JSON.stringify({ ...JSON.parse(text), name });
}

/** The texts that reach past the sides of their chart. */
const cutOff = (page) =>
  page.$$eval('figure text', (texts) =>
    texts
      .filter((text) => {
        const [own, chart] = [text, text.closest('figure > svg')].map((each) => each.getBoundingClientRect());
        return own.width > 0 && (own.left < chart.left - 2 || own.right > chart.right + 2);
      })
      .map((text) => text.textContent),
  );

describe.runIf(has('chromium'))('the report in a browser', () => {
  let [browser, folder] = [];

  beforeAll(async () => {
    if (executablePath === undefined) throw new Error('chromium is not on PATH');
    folder = mkdtempSync(join(tmpdir(), 'haulbench-'));
    const paths = [NAME, 'x'.repeat(200)].map((name, index) => {
      const path = join(folder, `<i>${index}.json`);
      writeFileSync(path, awkward(name));
      return path;
    });
    const out = ['--out', folder];
    const statuses = [
      await haulbench(
        'compare',
        ...paths,
        '--engine',
        'ilp',
        '--engine',
        ADP,
        '--engine',
        'myopic',
        '--max-gap',
        '0',
        ...out,
      ),
      await haulbench('scale', '--engine', ADP, '--periods', '3,6', '--repeats', '1', ...out),
      await haulbench('simulate', paths[0], '--engine', 'myopic', '--engine', 'rolling', '--scenarios', '2', ...out),
      await haulbench(
        'history',
        join(folder, 'h.json'),
        '--add',
        folder,
        '--label',
        NAME,
        '--out',
        join(folder, 'h.html'),
      ),
      await haulbench('report', folder),
    ].map(({ status }) => status);
    expect(statuses).toEqual([1, 0, 0, 0, 0]);
    browser = await chromium.launch({ executablePath, args: ['--no-first-run', ...QUIET] });
  });

  afterAll(async () => {
    await browser?.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  });

  /** Opens a file. `events` gathers every complaint, dialog and request beyond the file itself. */
  async function open(file, width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 800 } });
    onTestFinished(() => page.close());
    const [url, events] = [pathToFileURL(join(folder, file)).href, []];
    page.on('console', (message) => events.push(message.text()));
    page.on('pageerror', (error) => events.push(error.message));
    page.on('dialog', (dialog) => events.push('a dialog') && dialog.dismiss());
    page.on('request', (request) => request.url() !== url && events.push(request.url()));
    await page.goto(url);
    return { page, events };
  }

  test.each([1280, 360])('at %i pixels it fits, verdict first, with no error and no request', async (width) => {
    const { page, events } = await open('report.html', width);
    expect(await page.locator('h1 + .verdict').innerText()).toMatch(/^The gate failed\. On 2 instances/);
    expect(await page.locator('.verdict').count()).toBe(3);
    expect(await page.locator('figure > svg').count()).toBe(14);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    expect(await cutOff(page)).toEqual([]);
    expect(events).toEqual([]);
  });

  test('no label is cut off where a wider font stands in for Helvetica', async () => {
    const { page } = await open('report.html');
    await page.$$eval('figure text', (texts) => {
      for (const text of texts) text.setAttribute('font-family', 'DejaVu Sans, Verdana, sans-serif');
    });
    expect(await cutOff(page)).toEqual([]);
  });

  test('markup in names stays text', async () => {
    const { page } = await open('report.html');
    expect(await page.locator('script, img, b, i').count()).toBe(0);
    expect(await page.locator('.items').first().innerText()).toContain(NAME);
    expect(await page.locator('figure text').allTextContents()).toEqual(
      expect.arrayContaining(['<b>A</b>', '__proto__']),
    );
  });

  test('a history fits a phone, and its label stays text', async () => {
    const { page, events } = await open('h.html', 360);
    expect(await page.locator('.verdict').innerText()).toContain(NAME);
    expect(await page.locator('figure > svg').count()).toBeGreaterThanOrEqual(10);
    expect([await page.evaluate(() => document.documentElement.scrollWidth), events]).toEqual([360, []]);
  });

  test('an engine has one colour throughout', async () => {
    const { page } = await open('report.html');
    const { colour } = paletteOf(['myopic'])('myopic');
    for (const chart of ['gaps', 'profile-time', 'plan-money', 'simulation-policies']) {
      const figure = page.locator('figure', { hasText: `charts/${chart}.svg` });
      expect(await figure.locator(`.role-mark [fill="${colour}"]`).count(), chart).toBeGreaterThan(0);
    }
  });

  test('every saved chart is well-formed SVG that stands alone', async () => {
    const { page, events } = await open('charts/plan.svg');
    const files = readdirSync(join(folder, 'charts'));
    expect(files).toHaveLength(15);
    for (const file of files) {
      await page.goto(pathToFileURL(join(folder, 'charts', file)).href);
      const found = await page.evaluate(() => [
        document.documentElement.tagName,
        document.querySelector('parsererror, script'),
      ]);
      expect(found, file).toEqual(['svg', null]);
    }
    expect(events.filter((event) => !/^file:.*\.svg$/.test(event))).toEqual([]);
  });
});
