import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { importOrders } from '../src/io/import/import.js';
import { scratch } from './support.js';

export const [HOUR, DAY] = [3_600_000, 86_400_000];

/** Imports an order list. The settings that name a file give its contents instead. */
export async function imported(orders, { file = 'orders.csv', ...settings } = {}) {
  const folder = scratch();
  const save = (name, contents) => {
    writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
  for (const key of ['fleet', 'distances', 'thirdParty', 'places']) settings[key] &&= save(`${key}.csv`, settings[key]);
  const short = (text) => text.replaceAll(`${folder}/`, '');
  const warnings = [];
  const warn = (message) => warnings.push(short(message));
  try {
    const usual = { emptyCost: 1, loadedCost: 0, trucks: settings.fleet ? undefined : 2 };
    const result = await importOrders(save(file, orders), { ...usual, ...settings }, warn);
    return { ...result, assumptions: short(result.assumptions.join('\n')), warnings };
  } catch (error) {
    expect(error.name, error.stack).toBe('InputError');
    throw Object.assign(error, { message: short(error.message) });
  }
}

/** Each lane's empty cost, which is its distance at the usual cost of 1. */
export function distancesOf({ lanes }) {
  return Object.fromEntries(lanes.map(({ from, to, emptyCost }) => [`${from}>${to}`, Object.values(emptyCost)[0]]));
}
