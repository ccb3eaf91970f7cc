import { readFileSync } from 'node:fs';

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: object };
};

const PAGE = 65_536;
/** The bytes of a SIMD vector. Every array starts on one. */
const VECTOR = 16;

type Kind = typeof Int32Array | typeof Float32Array | typeof Float64Array;

/** The arrays that a kernel declares, by their names. */
export type Layout = Record<string, readonly [kind: Kind, length: number]>;
export type Arrays<Of extends Layout> = { [Name in keyof Of]: Of[Name][0]['prototype'] };

const modules = new Map<string, object>();

function bytesOfArray([kind, length]: Layout[string]): number {
  return VECTOR * Math.ceil((kind.BYTES_PER_ELEMENT * length) / VECTOR);
}

export function bytesOf(layout: Layout): number {
  return Object.values(layout).reduce((sum, array) => sum + bytesOfArray(array), 0);
}

/** The functions of a folder's passes.as.ts, with new arrays. The kernel imports their addresses, and `constants`. */
export function instantiate<Kernel>(folder: string, layout: Layout, constants: Record<string, number> = {}): Kernel {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(bytesOf(layout) / PAGE) });
  const arrays: Record<string, unknown> = {};
  const imports = { ...constants };
  let address = 0;
  for (const [name, [kind, length]] of Object.entries(layout)) {
    arrays[name] = new kind(memory.buffer, address, length);
    imports[name] = address;
    address += bytesOfArray(layout[name]);
  }
  const compiled = new URL(`../../../dist/engines/adp/${folder}/passes.wasm`, import.meta.url);
  const module = modules.get(folder) ?? new WebAssembly.Module(readFileSync(compiled));
  modules.set(folder, module);
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, 'passes.as': imports });
  return { ...arrays, ...exports } as Kernel;
}
