import type { Lane } from './instance.js';

/** The ends of an empty move, or a load, which may bring its own travel time. */
export interface Route {
  from: string;
  to: string;
  travelTime?: number;
}

/** An instance's lanes, found by their ends. */
export class Lanes {
  private readonly leaving = new Map<string, Map<string, Lane>>();

  constructor(lanes: readonly Lane[] = []) {
    for (const lane of lanes) this.add(lane);
  }

  add(lane: Lane): void {
    const leaving = this.leaving.get(lane.from) ?? new Map<string, Lane>();
    this.leaving.set(lane.from, leaving.set(lane.to, lane));
  }

  find({ from, to }: Route): Lane | undefined {
    return this.leaving.get(from)?.get(to);
  }

  /** Of any load of a valid instance, or any empty move of a valid plan. */
  travelTime(route: Route): number {
    const travelTime = route.travelTime ?? this.find(route)?.travelTime;
    if (travelTime === undefined) throw new Error(`there is no lane from ${route.from} to ${route.to}`);
    return travelTime;
  }
}
