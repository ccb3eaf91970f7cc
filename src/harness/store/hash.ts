import { z } from 'zod';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { withoutLabels } from '../../model/formats/problem.js';
import { hashOf } from '../../model/hash.js';

export { hashOf };

/** Hashes become file names, so whatever is read back must look like one. */
export const hashSchema = z.string().regex(/^[0-9a-f]{24}$/, 'must be 24 hexadecimal digits');

/** Most text needs no escapes, and calls of `JSON.stringify` are half the cost of a hash. */
const quoted = (text: string): string => (/^[\w -]*$/.test(text) ? `"${text}"` : JSON.stringify(text));

/** JSON with sorted keys and no spaces, so that equal content gives equal text. */
export function canonicalJson(value: unknown): string {
  if (typeof value === 'number' && Number.isFinite(value)) return String(value);
  if (typeof value === 'string') return quoted(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  let members = '';
  for (const key of Object.keys(value).sort()) {
    const member = (value as Record<string, unknown>)[key];
    if (member !== undefined) members += `${members && ','}${quoted(key)}:${canonicalJson(member)}`;
  }
  return `{${members}}`;
}

export const hashOfValue = (value: unknown): string => hashOf(canonicalJson(value));

export const hashOfInstance = (instance: UncertainInstance): string => hashOfValue(withoutLabels(instance));
