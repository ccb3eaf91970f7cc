import { generate, type Instance, readInstance } from '../../dist/index.js';

export const MEDIUM = 'regional:locations=10,periods=20,maxCount=3';
export const LARGE = 'regional:locations=40,periods=30,classes=3,maxCount=3';

/** A JSON file, or the first instance of a family. */
export function instanceFrom(source: string): Promise<Instance> {
  return source.endsWith('.json') ? readInstance(source) : generate(source);
}
