import { setFlagsFromString } from 'node:v8';

/**
 * Node 20 optimises so eagerly that a short solve spends a third of its effort compiling, on a core that another job
 * could use. Hot code is still optimised, a few milliseconds later. Newer releases need no help, and lack a flag.
 */
export function optimiseOnlyHotCode(): void {
  if (!process.version.startsWith('v20.')) return;
  setFlagsFromString('--wasm-tiering-budget=13000000');
  setFlagsFromString(`--interrupt-budget=${process.env.XB ?? 1000000}`);
}
