import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError, messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/formats/instance.js';
import { exceededLimits, LIMITS } from '../../model/formats/limits.js';
import { decode } from '../decode.js';
import { MOST_FILE_BYTES } from '../files.js';
import type { ReadOptions } from '../read-options.js';
import { embed } from './embed.js';
import { parseProblem } from './parse.js';
import { depthsOf } from './problem.js';

export const MDVSP_EXTENSION = /\.inp(\.gz)?$/i;
const GZIP = '1f8b';
const CIRCLE_SHOWN = 10;

/** By the contents and not the name, since a browser may unpack a download and keep its name. */
function unpacked(bytes: Buffer, path: string): Buffer {
  if (bytes.toString('hex', 0, 2) !== GZIP) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MOST_FILE_BYTES });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_BUFFER_TOO_LARGE') {
      throw new InputError(
        `${path}: the file is too large when unpacked; the limit is ${MOST_FILE_BYTES / 2 ** 20} MiB`,
      );
    }
    const cause = code === 'Z_BUF_ERROR' ? `it ends early, after ${bytes.length} bytes` : messageOf(error);
    throw new InputError(`${path}: the gzip file is damaged: ${cause}`);
  }
}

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
