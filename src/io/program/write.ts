import { InputError } from '../../model/errors.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { requireCertain } from '../../model/formats/instance-schema.js';
import { countArcs, LIMITS } from '../../model/formats/limits.js';
import { writeAtomically } from '../files.js';
import { lpLines } from './lp.js';
import { mpsLines } from './mps.js';
import { namedProgram } from './named.js';

const CHUNK_CHARACTERS = 2 ** 16;

/** In chunks, since a large model passes the longest string that Node allows. */
function joinLines(lines: Iterable<string>): Buffer {
  const chunks: Buffer[] = [];
  let text = '';
  for (const line of lines) {
    text += `${line}\n`;
    if (text.length < CHUNK_CHARACTERS) continue;
    chunks.push(Buffer.from(text));
    text = '';
  }
  return Buffer.concat([...chunks, Buffer.from(text)]);
}

/** Writes the integer program that the `ilp` engine solves. */
export async function writeProgram(path: string, format: '.lp' | '.mps', source: UncertainInstance): Promise<void> {
  const instance = requireCertain(source, `${path}: cannot write the model`);
  const arcs = countArcs(instance);
  if (arcs > LIMITS.exportedArcs) {
    throw new InputError(`${path}: the model has ${arcs} arcs; the limit for ${format} is ${LIMITS.exportedArcs}`);
  }
  await writeAtomically(path, joinLines((format === '.lp' ? lpLines : mpsLines)(namedProgram(instance))));
}
