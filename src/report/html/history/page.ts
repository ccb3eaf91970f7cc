import { FIGURE_KEYS, nameNight } from '../../../harness/history/entry.js';
import type { Review } from '../../../harness/history/review.js';
import { groupBy } from '../../../model/group-by.js';
import { counted } from '../../../model/wording.js';
import { markup } from '../../charts/markup.js';
import { type Palette, paletteOf } from '../../charts/palette.js';
import { countedEntries, describeStep, isWorthShowing, latestSteps, MOST_SERIES } from '../../history-text.js';
import { joined } from '../../text.js';
import { document, drawAll } from '../page.js';
import { type Conclusion, itemList, type Section } from '../part.js';
import { MOST_NIGHTS, trendChart } from './trend.js';

const NOTES = {
  compare: 'A gap is to the proved optimum or bound, and a certified gap to the engine’s own bound.',
  scale: 'An exponent of 0 is flat, and 1 is proportional.',
  simulate: 'The gap is to hindsight, and the time is for one decision.',
};

function conclude({ entries, failures, alarms, doubts }: Review): Conclusion {
  const [first, ...others] = [...failures, ...alarms];
  const caveat = joined(
    ' ',
    others.length > 0 &&
      `${counted(others.length, 'more step')} for the worse ${others.length > 1 ? 'stand' : 'stands'} with it.`,
    ...doubts.slice(0, 3).map((doubt) => `${doubt}.`),
  );
  if (first) {
    const finding = `${describeStep(entries, first)}.`;
    if (failures.length === 0) return { tone: 'neutral', alert: 'A warning, since time is noisy.', finding, caveat };
    const isNew = first.night === entries.length - 1;
    const alert = isNew ? 'The last entry is worse.' : 'A step is neither mended nor accepted.';
    return { tone: 'failed', alert, finding, caveat };
  }
  const last = nameNight(entries, entries.length - 1);
  if (entries.length === 1) return { tone: 'neutral', finding: `The history starts with ${last}.` };
  return {
    tone: doubts.length > 0 ? 'neutral' : 'passed',
    finding: entries.at(-1)?.accepted
      ? `The steps up to ${last} are accepted.`
      : `Nothing stepped for the worse at ${last}.`,
    caveat,
  };
}

function stepSection(reviewed: Review): Section | undefined {
  const lists = [true, false].map((worse) => {
    const steps = latestSteps(reviewed).filter((step) => step.worse === worse);
    const items = steps.map((step) => ({ message: `${describeStep(reviewed.entries, step)}.` }));
    return steps.length > 0 && markup`<h3>For the ${worse ? 'worse' : 'better'}</h3>${itemList(items)}`;
  });
  return lists.some(Boolean) ? { heading: 'Steps', body: lists } : undefined;
}

function seriesSection({ entries, series }: Review, index: number, palette: Palette): Section {
  const { command, name, points } = series[index];
  const nights = new Set(points.map(({ night }) => night)).size;
  const span = `${countedEntries(nights)}${nights > MOST_NIGHTS ? `, of which the last ${MOST_NIGHTS} are drawn` : ''}`;
  const charts = FIGURE_KEYS.filter((figure) => isWorthShowing(series[index], figure)).flatMap((figure) => {
    const chart = trendChart(entries, series[index], figure, palette);
    return chart ? [{ ...chart, name: `${index}-${figure}` }] : [];
  });
  return { heading: `${command} on ${name}`, lead: markup`<p class="note">${span}. ${NOTES[command]}</p>`, charts };
}

function machineSection({ entries, series }: Review): Section {
  const uses = entries.flatMap(({ results }, night) =>
    results.map(({ machine = 'several machines' }) => ({ machine, night })),
  );
  const items = [...groupBy(uses, ({ machine }) => machine)].map(([machine, own]) => ({
    message: `${machine}: ${countedEntries(new Set(own.map(({ night }) => night)).size)}, from ${nameNight(entries, own[0].night)}.`,
  }));
  const older = series.length > MOST_SERIES && ` The ${series.length - MOST_SERIES} older series are not drawn.`;
  return {
    heading: 'Behind the figures',
    lead: markup`<p class="note">Gap and work are the same on every machine, unless the time limit stopped a run. Times are compared only between like machines, and a step in them takes two nights or more to show.${older}</p>`,
    body: itemList(items),
  };
}

/** A history as one page: the verdict on its last entry, its steps, and each series' charts. */
export async function historyPage(reviewed: Review): Promise<string> {
  const shown = reviewed.series.slice(0, MOST_SERIES);
  const palette = paletteOf([...new Set(shown.flatMap(({ points }) => points.map(({ engine }) => engine)))]);
  const sections = [
    stepSection(reviewed),
    ...shown.map((_, index) => seriesSection(reviewed, index, palette)),
    machineSection(reviewed),
  ].filter((section) => section !== undefined);
  const title = `a history of ${countedEntries(reviewed.entries.length)}`;
  return document({ title, conclusions: [conclude(reviewed)], sections, drawings: await drawAll(sections) });
}
