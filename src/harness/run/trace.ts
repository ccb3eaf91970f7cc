import type { Progress } from '../../model/engine.js';
import type { TracePoint } from './run.js';

const MOST_POINTS = 64;

/** An evenly thinned record of the changes in an engine's progress, which always ends with the latest point. */
export class Trace {
  private kept: TracePoint[] = [];
  private latest: TracePoint | undefined;
  private stride = 1;
  private seen = 0;

  add(seconds: number, progress: Progress): TracePoint {
    const point: TracePoint = { seconds: Number(seconds.toFixed(4)) };
    for (const key of ['iteration', 'objective', 'bound'] as const) {
      if (Number.isFinite(progress[key])) point[key] = progress[key];
    }
    const isNews = point.objective !== this.latest?.objective || point.bound !== this.latest?.bound;
    this.latest = point;
    if (isNews && this.seen++ % this.stride === 0) this.kept.push(point);
    if (this.kept.length === MOST_POINTS) {
      this.kept = this.kept.filter((_, index) => index % 2 === 0);
      this.stride *= 2;
    }
    return point;
  }

  points(): TracePoint[] {
    return this.latest === undefined || this.kept.at(-1) === this.latest ? this.kept : [...this.kept, this.latest];
  }
}
