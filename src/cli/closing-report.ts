import { messageOf } from '../model/errors.js';
import { removeReport, reportPath } from '../report/html/files.js';
import { note } from './output.js';

/**
 * Ends a command that has written its results to `folder`, if it has one. It never throws, so a failure to draw cannot
 * change an exit code. Call it after the folder's lock is released: drawing may hold the thread until a lock goes stale.
 */
export async function closeWithReport(folder: string | undefined): Promise<void> {
  if (folder === undefined) return;
  try {
    const { writeReport } = await import('../report/html/write.js');
    for (const warning of await writeReport(folder)) note(`warning: ${warning}`);
    note(`report: ${reportPath(folder)}`);
  } catch (error) {
    note(`warning: the results are saved, but there is no report: ${messageOf(error)}`);
    // An earlier run's page would show the wrong verdict.
    await removeReport(folder).catch(() => undefined);
  }
}
