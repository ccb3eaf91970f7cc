import type { IndexedInstance } from '../../../model/indexed.js';
import { periodSize } from '../stages.js';
import type { Course } from '../training.js';

/** Pure CAVE: every slope starts at 0. */
export function coldCourse(instance: IndexedInstance, passes: number | undefined): Course {
  const iterations = passes ?? Math.round(Math.max(200, Math.min(500, 600_000 / periodSize(instance))));
  const trucks = instance.fleet.reduce((sum, count) => sum + count, 0);
  // Thousands of trucks need wide early updates, which would only blur the values of a dozen.
  const widest = Math.max(1, trucks / Math.max(1, 4 * instance.locations * instance.classes));
  return {
    iterations,
    lesson: (pass) => {
      const done = pass / iterations;
      return { step: 20 / (20 + pass), width: Math.round(widest ** Math.max(0, 1 - 2 * done)), spread: done };
    },
  };
}
