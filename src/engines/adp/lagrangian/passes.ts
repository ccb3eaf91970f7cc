import { type Arrays, instantiate } from '../wasm.js';

function layoutOf(entries: number, nodes: number, loads: number) {
  return {
    // For each entry of a shortlist: its nodes and load by their places here, its chance, and the trucks expected on it.
    tail: [Int32Array, entries],
    head: [Int32Array, entries],
    load: [Int32Array, entries],
    chance: [Float64Array, entries],
    weight: [Float64Array, entries],
    flow: [Float64Array, entries],
    // For each node, and then the sink: the summed weight of the routes from it, and of those that bring trucks to it.
    supply: [Float64Array, nodes],
    onward: [Float64Array, nodes],
    inward: [Float64Array, nodes],
    // For each load, and then a spare one for arcs that have none. Prices are held as factors: a load whose price has
    // fallen by x temperatures has the chances of its arcs multiplied by exp(x). So a pass needs no exponential.
    demand: [Float64Array, loads],
    elsewhere: [Float64Array, loads],
    wanted: [Float64Array, loads],
    factor: [Float64Array, loads],
    smallestFactor: [Float64Array, loads],
    largestFactor: [Float64Array, loads],
    velocity: [Float64Array, loads],
    lastExcess: [Float64Array, loads],
  } as const;
}

/** The kernel of passes.as.ts with its memory. All pricers share it, and none leaves anything in it between rounds. */
export interface Passes extends Arrays<ReturnType<typeof layoutOf>> {
  run(entries: number, nodes: number, loads: number, passes: number, stepSize: number): number;
}

let current: Passes | undefined;

/** Grown memory would slow every typed array in the process, so a larger kernel replaces a smaller one. */
export function passesFor(entries: number, nodes: number, loads: number): Passes {
  const has = [current?.flow.length ?? 0, current?.onward.length ?? 0, current?.factor.length ?? 0];
  const needs = [entries, nodes + 1, loads + 1];
  if (current && needs.every((length, index) => length <= has[index])) return current;
  const [perEntry, perNode, perLoad] = needs.map((length, index) =>
    length <= has[index] ? has[index] : 4 * Math.ceil(length / 2),
  );
  current = instantiate<Passes>('lagrangian', layoutOf(perEntry, perNode, perLoad));
  return current;
}
