import { byEngine } from '../../../harness/compare/groups.js';
import type { Row } from '../../../harness/compare/judge.js';
import { mean } from '../../../harness/statistics.js';
import { groupBy } from '../../../model/group-by.js';
import { namerOf } from '../../cells.js';
import { amountColumn, type Chart, type Encoding, engineMarks, layer, layered, rowAxis } from '../../charts/chart.js';
import { shorten, shortenSpec } from '../../charts/labels.js';
import { INK, type Look, MUTED, type Palette, SHAPES } from '../../charts/palette.js';
import { formatGap } from '../../text.js';

const MOST_FAMILIES = 12;
/** The scale is linear up to about this gap, so that it can show 0, and logarithmic beyond. */
const KNEE = 0.003;

export function gapsOf(rows: readonly Row[]): number[] {
  return rows.map((row) => row.gapPercent).filter((gap) => gap !== null);
}

export function gapAxis(rows: readonly Row[]) {
  const widest = gapsOf(rows).reduce((most, gap) => Math.max(most, gap), 1);
  const decades = Math.ceil(Math.log10(widest));
  const values = [0, ...Array.from({ length: decades + 3 }, (_, step) => 10 ** (step - 2))];
  return {
    field: 'x',
    type: 'quantitative',
    scale: { type: 'symlog', constant: KNEE, domain: [0, 10 ** decades], nice: false },
    axis: { title: 'gap to the reference (%, log scale)', values, labelExpr: "format(datum.value, ',')" },
  } satisfies Encoding['x'];
}

/** Gaps that would fall on the same few pixels are drawn once. */
function distinct(gaps: readonly number[]): number[] {
  return [...new Map(gaps.map((gap) => [Math.ceil(8 * Math.log1p(gap / KNEE)), gap])).values()];
}

export function gapsChart(rows: readonly Row[], palette: Palette): Chart {
  const groups = groupBy(rows, ({ group }) => group);
  const meanOf = (runs: readonly Row[]): number => mean(gapsOf(runs)) || 0;
  const isCut = groups.size > MOST_FAMILIES;
  const families = isCut
    ? [...groups].sort(([, a], [, b]) => meanOf(b) - meanOf(a)).slice(0, MOST_FAMILIES)
    : [...groups];

  const nameOf = namerOf(rows.filter((row) => row.options).map((row) => row.group));
  const names: string[] = [];
  const headings: { row: number; label: string }[] = [];
  const dots: Look[] = [];
  const means: { row: number; x: number | null; label: string }[] = [];
  for (const [family, runs] of families) {
    headings.push({ row: names.length + 0.1, label: shorten(nameOf(family), 40) });
    names.push('');
    for (const [engine, own] of byEngine(runs)) {
      const [row, gaps] = [names.length, gapsOf(own)];
      names.push(shortenSpec(palette(engine).name, 24));
      dots.push(...distinct(gaps).map((x) => ({ row, x, ...palette(engine) })));
      means.push(
        gaps.length > 0 ? { row, x: mean(gaps), label: formatGap(mean(gaps)) } : { row, x: null, label: 'no gap' },
      );
    }
  }
  const [x, y, text] = [gapAxis(rows), rowAxis(names.length), { field: 'label' }];
  const layers = [
    engineMarks(dots, { size: 55, opacity: 0.65 }, { x, y }),
    layer(means, { type: 'point', shape: SHAPES.tick, size: 110, color: INK }, { x, y }),
    amountColumn(means, y),
    layer(headings, { type: 'text', align: 'left', x: 0, dx: 4, fontWeight: 'bold' }, { y, text }),
  ];
  return {
    name: 'gaps',
    title: 'Gaps by family and engine',
    note: isCut ? `The ${MOST_FAMILIES} of ${groups.size} families with the widest mean gap.` : undefined,
    key: [
      { label: 'one or more instances', colour: MUTED, shape: SHAPES.circle, opacity: 0.65 },
      { label: 'the mean, also given on the right', colour: INK, shape: SHAPES.tick, hollow: true },
    ],
    spec: layered(Math.max(names.length * 19, 90), layers, names),
  };
}
