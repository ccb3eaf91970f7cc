import type { IndexedInstance } from '../../../model/indexed.js';
import { periodSize } from '../stages.js';
import type { Course } from '../training.js';

// On a small instance one poor choice is a wide gap, and passes are cheap. So its lessons start over often.
const SMALL_PERIOD = 150;
const CYCLES = 10;
const CYCLE_PASSES = 150;
/** Every other cycle starts at least this wide, to leave the plan that the last one settled on. */
const SHAKE_WIDTH = 3;
/** What the cycles start with, in turn. It fades over the first quarter of each. */
const HOPES = [0.5, 1, 0.25, 0.75, 0];

/** Pure CAVE: every slope starts at 0. */
export function coldCourse(instance: IndexedInstance, passes: number | undefined): Course {
  const size = periodSize(instance);
  const isSmall = size < SMALL_PERIOD;
  const iterations =
    passes ?? (isSmall ? CYCLES * CYCLE_PASSES : Math.round(Math.max(200, Math.min(500, 600_000 / size))));
  const cycle = isSmall ? Math.min(iterations, CYCLE_PASSES) : iterations;
  const trucks = instance.fleet.reduce((sum, count) => sum + count, 0);
  // Thousands of trucks need wide early updates, which would only blur the values of a dozen.
  const fleetWidth = trucks / Math.max(1, 4 * instance.locations * instance.classes);
  return {
    iterations,
    lesson: (pass) => {
      const [turn, age] = [Math.floor(pass / cycle), pass % cycle];
      const done = age / cycle;
      const widest = Math.max(fleetWidth, turn % 2 === 0 ? 1 : SHAKE_WIDTH);
      return {
        step: 20 / (20 + age),
        width: Math.round(widest ** Math.max(0, 1 - 2 * done)),
        spread: done,
        hope: HOPES[turn % HOPES.length] * Math.max(0, 1 - 4 * done),
      };
    },
  };
}
