import type { Run } from '../../harness/run/run.js';
import { writeAtomically } from '../../io/files.js';
import { checkPlan } from '../../model/checker/check.js';
import type { Instance } from '../../model/formats/instance.js';
import type { Plan } from '../../model/formats/plan.js';
import { draw } from '../charts/draw.js';
import { type Drawing, poster } from '../charts/frame.js';
import { paletteOf } from '../charts/palette.js';
import { pictureOf } from './picture.js';

/** The picture of one run's valid plan, as an SVG file. */
export async function writePicture(path: string, instance: Instance, plan: Plan, run: Run): Promise<void> {
  const { engine, provedBound, objective } = run;
  const { title, note, charts } = pictureOf({
    instance,
    plans: [{ engine, plan, verdict: checkPlan(instance, plan) }],
    runs: [run],
    reference:
      provedBound === null ? undefined : { value: provedBound, kind: provedBound === objective ? 'optimum' : 'bound' },
    palette: paletteOf([engine]),
  });
  const drawings: Drawing[] = [];
  for (const chart of charts) drawings.push(await draw(chart));
  await writeAtomically(path, `${poster(title, note, drawings).svg.text}\n`);
}
