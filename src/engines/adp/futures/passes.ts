import { NoPlanError } from '../../../model/engine.js';
import { type Arrays, bytesOf, instantiate } from '../wasm.js';

const MOST_BYTES = 2 ** 30;

/** The most of each that the kernel must hold. `futures` is a multiple of four. */
interface Room {
  futures: number;
  rows: number;
  arcs: number;
  nodes: number;
  loads: number;
  isCharged: boolean;
}

/** Arrays with an entry for each future keep those of one row, arc, node or load together. */
function layoutOf({ futures, rows, arcs, nodes, loads, isCharged }: Room) {
  return {
    /** A row is a group of trucks with one choice: its node, and its arcs up to the next row's first. */
    node: [Int32Array, rows],
    firstArc: [Int32Array, rows + 1],
    head: [Int32Array, arcs],
    load: [Int32Array, arcs],
    /** The loads whose prices move. */
    priced: [Int32Array, loads],
    supply: [Float32Array, rows],
    gain: [Float32Array, arcs],
    /** The sum of a row's unscaled chances. */
    total: [Float32Array, rows * futures],
    flow: [Float32Array, arcs * futures],
    /** Taken off an arc's gain in one future. */
    charge: [Float32Array, isCharged ? arcs * futures : 0],
    value: [Float32Array, nodes * futures],
    arriving: [Float32Array, nodes * futures],
    demand: [Float32Array, loads * futures],
    price: [Float32Array, loads * futures],
    wanted: [Float32Array, loads * futures],
    velocity: [Float32Array, loads * futures],
    scratch: [Float32Array, futures],
  } as const;
}

/** The kernel of passes.as.ts with its memory. */
export interface Passes extends Arrays<ReturnType<typeof layoutOf>> {
  backward(rows: number, sharedRows: number, temperature: number, foresight: number, isCharged: boolean): void;
  forward(rows: number): void;
  step(loads: number, size: number, momentum: number, braked: number): void;
}

export function createPasses(room: Room): Passes {
  const layout = layoutOf(room);
  if (bytesOf(layout) > MOST_BYTES) {
    throw new NoPlanError('skipped', `${room.futures} futures of ${room.arcs} arcs each need over 1 GiB`);
  }
  return instantiate('futures', layout, { futures: room.futures });
}
