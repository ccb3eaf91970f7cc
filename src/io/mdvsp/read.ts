import { basename } from 'node:path';
import { InputError } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { exceededLimits, LIMITS } from '../../model/formats/limits.js';
import { decode } from '../decode.js';
import { unpacked } from '../gzip.js';
import type { ReadOptions } from '../read-options.js';
import { embed } from './embed.js';
import { parseProblem } from './parse.js';
import { depthsOf } from './problem.js';

export const MDVSP_EXTENSION = /\.inp(\.gz)?$/i;
const CIRCLE_SHOWN = 10;

/** A benchmark file of multi-depot vehicle scheduling, as an instance whose objective is minus the cost. */
export async function readMdvsp(bytes: Buffer, path: string, options?: ReadOptions): Promise<Instance> {
  const problem = parseProblem(await decode(unpacked(bytes, path), path, options), path);
  const order = depthsOf(problem);
  if ('circle' in order) {
    const trips = [...order.circle, order.circle[0]].map((trip) => `trip ${trip + 1}`);
    const circle = (trips.length > CIRCLE_SHOWN ? [...trips.slice(0, CIRCLE_SHOWN), '...'] : trips).join(' → ');
    throw new InputError(`${path}: trips may follow each other in a circle, ${circle}; one of these costs must be -1`);
  }
  const { fleets, followers } = problem;
  const lanes = followers.reduce((sum, later) => sum + later.length + fleets.length, 0);
  if (lanes > LIMITS.rows || lanes * fleets.length > LIMITS.cells) {
    const most = Math.min(LIMITS.rows, Math.floor(LIMITS.cells / fleets.length));
    throw new InputError(`${path}: the trips can be reached in ${lanes} ways; the limit is ${most}`);
  }
  // The embedding keeps the rules by construction, so only its size is in doubt.
  const instance = embed(problem, order.depths, basename(path).replace(MDVSP_EXTENSION, ''));
  const problems = exceededLimits(instance);
  if (problems.length > 0) throw InputError.of(path, problems);
  return instance;
}
