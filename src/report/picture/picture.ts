import { checkPlanAside } from '../../harness/run/check-aside.js';
import type { Run } from '../../harness/run/run.js';
import { fitsByTruck, trucksOf } from '../../io/dispatch/trucks.js';
import { writeAtomically } from '../../io/files.js';
import { type Entry, ledgerOf } from '../../model/checker/ledger.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { formatMoney, gapPercent } from '../../model/money.js';
import { counted } from '../../model/wording.js';
import type { Chart } from '../charts/chart.js';
import { draw } from '../charts/draw.js';
import { type Drawing, poster } from '../charts/frame.js';
import { shorten } from '../charts/labels.js';
import { paletteOf } from '../charts/palette.js';
import { formatGap, formatWhole } from '../text.js';
import { differenceChart, moneyChart, moneyDifferences } from './money.js';
import { isDrawable, networkChart } from './network.js';
import { progressChart } from './progress.js';
import { type CheckedPlan, referenceName, type Subject } from './subject.js';
import { fleetChart, originsChart } from './summary.js';
import { MOST_DRAWN, timelineChart } from './timeline.js';
import { type Arc, arcsOf, totalOf } from './traffic.js';
import { valueCurvesChart } from './value-curves.js';

interface Picture {
  title: string;
  note: string;
  charts: Chart[];
}

function standing({ verdict: { objective } }: CheckedPlan, reference: Subject['reference']): string {
  if (reference === undefined) return formatMoney(objective);
  const gap = gapPercent(reference.value, objective);
  return `${formatMoney(objective)}, ${gap === 0 ? '' : `${formatGap(gap)} below `}${referenceName(reference)}`;
}

function tally(arcs: readonly Arc[]): string {
  const [loaded, outsourced, missed] = (['loaded', 'outsourced', 'missed'] as const).map((kind) => totalOf(arcs, kind));
  const others = `${formatWhole(outsourced)} outsourced, ${formatWhole(missed)} missed`;
  const added = totalOf(arcs, 'added') > 0 ? `; ${counted(totalOf(arcs, 'added'), 'truck')} added` : '';
  return `${counted(loaded, 'truckload')} carried, ${others}; ${counted(totalOf(arcs, 'empty'), 'empty move')}${added}.`;
}

/** One for each plan, or none if any has too many trucks or trips. */
function timelinesOf({ instance, plans, palette }: Subject, ledgers: readonly Entry[][]): Chart[] {
  if (!ledgers.every((ledger) => fitsByTruck(instance, ledger))) return [];
  const fleets = ledgers.map((ledger) => {
    const trucks = trucksOf(instance, ledger);
    return trucks.length > MOST_DRAWN.trucks
      ? trucks.filter(({ legs, fixed }) => legs.length + fixed.length > 0)
      : trucks;
  });
  const fits = (trucks: (typeof fleets)[0]): boolean =>
    trucks.length > 0 &&
    trucks.length <= MOST_DRAWN.trucks &&
    trucks.flatMap(({ legs }) => legs).length <= (plans.length > 1 ? MOST_DRAWN.legsBeside : MOST_DRAWN.legs);
  if (!fleets.every(fits)) return [];
  return plans.map(({ engine }, index) => ({
    name: `plan-timeline${index === 0 ? '' : '-beside'}`,
    title: `${shorten(engine)}: truck by truck`,
    note: 'On the left, where each truck starts. On the right, what it earns.',
    ...timelineChart(instance, fleets[index], palette(engine).colour),
  }));
}

/** The plans' moves side by side, and a sentence on how to read them. */
function movesOf(subject: Subject): { charts: Chart[]; hint: string } {
  const { instance, plans, reference, palette } = subject;
  const ledgers = plans.map(({ plan }) => ledgerOf(instance, plan));
  const arcs = ledgers.map((ledger) => arcsOf(instance, ledger));
  const each = (kind: string, plot: (own: Arc[], colour: string, index: number) => Omit<Chart, 'name'>): Chart[] =>
    plans.map(({ engine }, index) => ({
      name: `plan-${kind}${index === 0 ? '' : '-beside'}`,
      ...plot(arcs[index], palette(engine).colour, index),
    }));
  const heading = (index: number): Pick<Chart, 'title' | 'note'> => ({
    title: `${shorten(plans[index].engine)}: ${standing(plans[index], reference)}`,
    note: tally(arcs[index]),
  });

  if (arcs.every((own) => isDrawable(instance, own))) {
    const charts = each('network', (own, colour, index) => ({
      ...heading(index),
      ...networkChart(instance, own, colour, arcs[1 - index]),
    }));
    const shared = plans.length > 1 ? ' Where the plans differ, the moves that they share are pale.' : '';
    // Two networks show best where plans differ.
    const timelines = plans.length > 1 ? [] : timelinesOf(subject, ledgers);
    return { charts: [...timelines, ...charts], hint: `In the network, a wider line is more trucks.${shared}` };
  }
  const fleets = each('fleet', (own, colour, index) => ({ ...heading(index), ...fleetChart(instance, own, colour) }));
  const origins = each('origins', (own, colour, index) => ({
    title: `${shorten(plans[index].engine)}: loads by origin`,
    ...originsChart(instance, own, colour),
  }));
  const timelines = timelinesOf(subject, ledgers);
  return {
    charts: [...timelines, ...fleets, ...(instance.loads.length > 0 ? origins : [])],
    hint: timelines.length > 0 ? '' : 'The network is too large to read move by move, so it is summarised.',
  };
}

export function pictureOf(subject: Subject): Picture {
  const { instance, plans, runs, palette } = subject;
  const [first, second] = plans;
  const moves = movesOf(subject);
  const differs = second && moneyDifferences(first.verdict, second.verdict).some(([, money]) => money !== 0);
  const [trucks, optional] = [instance.fleet, instance.optionalFleet ?? []].map((rows) =>
    rows.reduce((sum, { count }) => sum + count, 0),
  );
  const size = [
    counted(instance.locations.length, 'location'),
    counted(instance.periods, 'period'),
    ...(trucks > 0 || optional === 0 ? [counted(trucks, 'truck')] : []),
    ...(optional > 0 ? [counted(optional, 'optional truck')] : []),
  ];
  const charts = [
    ...moves.charts,
    moneyChart(plans, palette),
    differs ? differenceChart(first, second) : undefined,
    progressChart(subject),
    valueCurvesChart(runs, palette, instance.calendar),
  ];
  return {
    title: `${plans.map(({ engine }) => shorten(engine)).join(' beside ')} on ${shorten(instance.name, 40)}`,
    note: `${size.join(', ')}. ${moves.hint}`.trim(),
    charts: charts.filter((chart) => chart !== undefined),
  };
}

/** The picture of one run's valid plan, as an SVG file. */
export async function writePicture(path: string, instance: Instance, plan: Plan, run: Run): Promise<void> {
  const { engine, provedBound, proof, objective } = run;
  const kind = provedBound === objective ? 'optimum' : 'bound';
  const { title, note, charts } = pictureOf({
    instance,
    plans: [{ engine, plan, verdict: await checkPlanAside(instance, plan) }],
    runs: [run],
    reference: provedBound === null ? undefined : { value: provedBound, kind, proof },
    palette: paletteOf([engine]),
  });
  const drawings: Drawing[] = [];
  for (const chart of charts) drawings.push(await draw(chart));
  await writeAtomically(path, `${poster(title, note, drawings).svg.text}\n`);
}
