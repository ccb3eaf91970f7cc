import { createHash } from 'node:crypto';
import { z } from 'zod';

/** Hashes become file names, so whatever is read back must look like one. */
export const hashSchema = z.string().regex(/^[0-9a-f]{24}$/, 'must be 24 hexadecimal digits');

export function hashOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 24);
}

/** JSON with sorted keys and no spaces, so that equal content gives equal text. */
export function canonicalJson(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  const members = value as Record<string, unknown>;
  const keys = Object.keys(members).filter((key) => members[key] !== undefined);
  const member = (key: string): string => `${JSON.stringify(key)}:${canonicalJson(members[key])}`;
  return `{${keys.sort().map(member).join(',')}}`;
}
