// An imported instance must open again, so it must fit the limits of a file.

import { InputError } from '../../model/errors.js';
import { LIST_NAMES, rowsOf } from '../../model/formats/fields.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { parseUncertainInstance } from '../../model/formats/instance-schema.js';
import { exceededLimits, LIMITS } from '../../model/formats/limits.js';
import { counted } from '../../model/wording.js';
import { FILE_LIMIT, MOST_FILE_BYTES } from '../files.js';
import type { Account } from './account.js';

/** The lanes leave the rest of a file for the loads. */
const MOST_LANE_BYTES = 0.75 * MOST_FILE_BYTES;

/** Refuses an instance that could not be read back, before any lane is made. */
export function requireFewLanes(count: number, names: readonly string[], classes: readonly string[]): void {
  const bytesOf = (texts: readonly string[]): number => texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  const laneBytes = 55 + (2 * bytesOf(names)) / names.length + bytesOf(classes) + 12 * classes.length;
  const most = Math.min(LIMITS.rows, MOST_LANE_BYTES / laneBytes);
  if (count < 2 || count * (count - 1) <= most) return;
  const lanes = `${counted(count * (count - 1), 'lane')} for ${counted(classes.length || 1, 'class', 'classes')}`;
  throw new InputError(
    `${counted(count, 'place')} would make ${lanes}, which is too many; ` +
      `merge nearby places with --regions N, for an N of at most ${Math.floor(Math.sqrt(most))}`,
  );
}

function fitsFile(instance: UncertainInstance): boolean {
  const rows = LIST_NAMES.flatMap((list) => rowsOf(instance, list));
  return rows.reduce((sum, row) => sum + Buffer.byteLength(JSON.stringify(row)) + 6, 0) <= 0.98 * MOST_FILE_BYTES;
}

/** Validates the instance. To fit a file, it does without what only sheets read. */
export function fitted(
  labelled: UncertainInstance,
  bareLoads: UncertainInstance['loads'],
  path: string,
  account: Account,
): UncertainInstance {
  const fits = fitsFile(labelled);
  const draft = fits
    ? labelled
    : { ...labelled, lanes: labelled.lanes.map(({ distance, ...lane }) => lane), loads: bareLoads };
  if (!fits)
    account.assume('sheets will show no distances, prices or exact times, since the file has no room for them');
  const excess = exceededLimits(draft).map(({ message }) => message);
  if (!fits && !fitsFile(draft)) excess.push(`its file would pass the limit of ${FILE_LIMIT}`);
  if (excess.length === 0) return parseUncertainInstance(draft, `the instance made from ${path}`);
  const advice = '--regions, --start and --end, a longer --period and "--column class=" each make it smaller';
  throw new InputError(`${path}: the instance would be too large: ${excess.join('; ')}\n${advice}`);
}
