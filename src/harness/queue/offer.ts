import { existsSync } from 'node:fs';
import { InputError } from '../../model/errors.js';
import { codeVersion } from '../../sandbox/code-version.js';
import { requireExecutable } from '../../sandbox/executable.js';
import { parseSpec, type Spec } from '../../sandbox/spec.js';
import type { Order } from './order.js';

const optionsText = ({ text, kind, name }: Spec): string => (kind === 'executable' ? '' : text.slice(name.length));

/** The outside engines that a worker was told to run. A job's own path is never opened, only matched by content. */
export class Offer {
  private readonly engines: { kind: Spec['kind']; name: string; bare: string; version: string }[];

  constructor(engines: readonly string[]) {
    const outside = engines.map(parseSpec).filter(({ kind }) => kind !== 'built-in');
    this.engines = outside.map(({ text, kind, name }) => {
      if (kind === 'executable') requireExecutable(name);
      else if (!existsSync(name)) throw new InputError(`${name}: cannot load the engine: no such file`);
      const bare = kind === 'executable' ? text : name;
      return { kind, name, bare, version: codeVersion(bare) };
    });
  }

  /** The spec that runs an order on this machine. Throws if no engine here has the order's code. */
  specFor(order: Pick<Order, 'engine' | 'codeVersion'>): string {
    const asked = parseSpec(order.engine);
    if (asked.kind === 'built-in') {
      if (codeVersion(order.engine) === order.codeVersion) return order.engine;
      throw new InputError('it has another version of haulbench, of a solver, or of a file that an option names');
    }
    const match = this.engines
      .filter(({ kind }) => kind === asked.kind)
      .toSorted((a, b) => Number(b.name === asked.name) - Number(a.name === asked.name))
      .find(({ bare }) => codeVersion(bare + optionsText(asked)) === order.codeVersion);
    if (match === undefined) {
      throw new InputError(`it was not started with --engine for this version of ${asked.name} and of haulbench`);
    }
    // A process keeps the module that it first loaded.
    if (codeVersion(match.bare) !== match.version)
      throw new InputError(`${match.name} has changed; restart the worker`);
    return match.bare + optionsText(asked);
  }
}
