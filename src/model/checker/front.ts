/** A truck's way from some place and period to the end of the horizon. */
export interface Route {
  value: bigint;
  /** The period of its first move. */
  leaves: number;
  /** The remembered loads that it takes, by number and in order, once for each unit. */
  takes: readonly number[];
}

/** A list of remembered loads can make the routes multiply without end, and a check must finish. */
const MOST_COMPARISONS = 1_000_000_000;

export class TooManyRoutes extends Error {}

/** A front is the routes from one place and period that no other beats, with the most valuable first. */
export type Front = readonly Route[];

export class Fronts {
  private comparisons = 0;

  /** One route beats another if it is worth as much and takes no more of any remembered load. */
  beats(front: Front, value: bigint, takes: readonly number[]): boolean {
    for (const route of front) {
      if (route.value < value) return false;
      if (route.takes.length === 0) return true;
      if (++this.comparisons > MOST_COMPARISONS) throw new TooManyRoutes();
      if (isWithin(route.takes, takes)) return true;
    }
    return false;
  }

  /** The front with a route that none of it beats. */
  with(front: Front, added: Route): Front {
    const kept = front.filter(({ value, takes }) => value > added.value || !isWithin(added.takes, takes));
    this.comparisons += front.length - 1;
    const place = kept.findIndex(({ value }) => value < added.value);
    kept.splice(place < 0 ? kept.length : place, 0, added);
    return kept;
  }

  /** The front once only these loads are remembered. */
  keeping(front: Front, matters: (load: number) => boolean): Front {
    if (front.every(({ takes }) => takes.every(matters))) return front;
    const kept: Route[] = [];
    for (const route of front) {
      const takes = route.takes.filter(matters);
      if (!this.beats(kept, route.value, takes)) kept.push({ ...route, takes });
    }
    return kept;
  }
}

function isWithin(part: readonly number[], whole: readonly number[]): boolean {
  let found = 0;
  for (let index = 0; index < whole.length && found < part.length; index++) if (whole[index] === part[found]) found++;
  return found === part.length;
}
