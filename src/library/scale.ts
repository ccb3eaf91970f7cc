import { contentOf, measureTrial, planTrials } from '../harness/scale/scale.js';
import { type ScalingOptions, type ScalingRow, writeScaling } from '../harness/scale/scaling-csv.js';
import { type FolderLock, withFolderLock } from '../harness/store/lock.js';
import { writeManifest } from '../harness/store/manifest.js';
import { withdrawVerdict } from './result-folder.js';

/** `out` is written after every size, so that a sweep that is cut short keeps what it has. */
export async function runSweeps(
  options: ScalingOptions,
  out: string | undefined,
  onRow: (row: ScalingRow, done: number, total: number) => void,
): Promise<ScalingRow[]> {
  await withdrawVerdict(out, 'scale');
  const trials = await planTrials(options);
  const content = contentOf(trials);
  const measureAll = async (lock?: FolderLock): Promise<ScalingRow[]> => {
    const rows: ScalingRow[] = [];
    for (const trial of trials) {
      const row = await measureTrial(trial);
      rows.push(row);
      if (out !== undefined) {
        lock?.confirm();
        await writeManifest(out, 'scale', { ...options, content });
        await writeScaling(out, rows);
      }
      onRow(row, rows.length, trials.length);
    }
    return rows;
  };
  return out === undefined ? measureAll() : withFolderLock(out, measureAll);
}
