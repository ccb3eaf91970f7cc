import { groupBy } from '../../model/group-by.js';

export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

/** The first of the items with the highest score. */
export function highest<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  let [best, most] = [items[0], Number.NEGATIVE_INFINITY];
  for (const item of items) {
    const score = scoreOf(item);
    if (score > most) [best, most] = [item, score];
  }
  return best;
}

/** The first of the commonest values, if there is any. */
export function commonest<Value>(values: readonly Value[]): Value | undefined {
  return highest([...groupBy(values, (value) => value).values()], ({ length }) => length)?.[0];
}

export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
