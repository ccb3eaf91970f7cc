import { groupBy } from '../compare/groups.js';
import { type Entry, type Line, type Result, seriesKey } from './entry.js';

/** One engine's figures on one night, which counts from 0. */
export interface Point extends Line, Omit<Result, 'lines'> {
  night: number;
}

/** The nights on one set of instances. */
export interface Series {
  command: Result['command'];
  name: string;
  points: Point[];
}

/** Every series, those of the latest night first. */
export function seriesOf(entries: readonly Entry[]): Series[] {
  const points = entries.flatMap(({ results }, night) =>
    results.flatMap(({ lines, ...result }) => lines.map((line): Point => ({ ...result, ...line, night }))),
  );
  const lastOf = (own: readonly Point[]): Point => own[own.length - 1];
  const groups = [...groupBy(points, seriesKey).values()].sort((a, b) => lastOf(b).night - lastOf(a).night);
  const namesakes = groupBy(groups, (own) => lastOf(own).name);
  return groups.map((own) => {
    const { command, name } = lastOf(own);
    const since = namesakes.get(name)?.length === 1 ? '' : `, from entry ${own[0].night + 1}`;
    return { command, name: name + since, points: own };
  });
}
