import type { Trial } from './trial.js';

/** A property that an engine broke, and the trial that shows it. */
export interface Fault {
  property: Property;
  message: string;
  trial: Trial;
}

/** `broken` says what went wrong, in the domain's words. */
export type Finding = 'holds' | 'does not apply' | { broken: string } | Fault;

export interface Property {
  name: string;
  /** Whether breaking it leaves the engine without any plan. */
  fatal?: boolean;
  check(trial: Trial): Finding | Promise<Finding>;
}

export function unless(holds: boolean, broken: () => string): Finding {
  return holds ? 'holds' : { broken: broken() };
}

/** The first of some properties that a trial breaks. `onHeld` hears of each that applied and held. */
export async function firstFault(
  trial: Trial,
  properties: readonly Property[],
  onHeld?: (property: Property) => void,
): Promise<Fault | undefined> {
  for (const property of properties) {
    const finding = await property.check(trial);
    if (finding === 'holds') onHeld?.(property);
    else if (finding === 'does not apply') continue;
    else return 'broken' in finding ? { property, message: finding.broken, trial } : finding;
  }
  return undefined;
}
