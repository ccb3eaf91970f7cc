import { z } from 'zod';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { withoutLabels } from '../../model/formats/problem.js';
import { hashOf } from '../../model/hash.js';

export { hashOf };

/** Hashes become file names, so whatever is read back must look like one. */
export const hashSchema = z.string().regex(/^[0-9a-f]{24}$/, 'must be 24 hexadecimal digits');

/** JSON with sorted keys and no spaces, so that equal content gives equal text. */
export function canonicalJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  const members = value as Record<string, unknown>;
  const keys = Object.keys(members).filter((key) => members[key] !== undefined);
  const member = (key: string): string => `${JSON.stringify(key)}:${canonicalJson(members[key])}`;
  return `{${keys.sort().map(member).join(',')}}`;
}

export const hashOfValue = (value: unknown): string => hashOf(canonicalJson(value));

export const hashOfInstance = (instance: UncertainInstance): string => hashOfValue(withoutLabels(instance));
