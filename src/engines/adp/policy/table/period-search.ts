import { createRandom } from '../../../../model/random.js';
import { AdditiveFit, type Leaving } from './additive-fit.js';
import { NO_LOAD, type Option, type Options } from './options.js';

/** Small enough that a sum of a few hundred is exact. */
const SALT = 2 ** 44;

export class Halt extends Error {}

interface Manner {
  /** Added to the value of a state that was never met, as a multiple of the usual error of its guess. */
  optimism: number;
  /** Called for each state that is searched. It ends the search by throwing `Halt`. */
  onState(): void;
}

/** Gives each vehicle of one period the option that is best for all, by the values of what the period can leave. */
export class PeriodSearch {
  private readonly open: number[];
  /** By load, the units that have not left. The search changes it as loads are taken. */
  private left: number[] = [];
  /** Those that act in this period come first, and are replaced by what they become. */
  private vehicles: number[] = [];
  private due = 0;
  /** For each open load: the most that can still be carried, that which later offers add to it, and what counts. */
  private readonly room: Int32Array;
  private readonly laterOffers: number[];
  private readonly units: Int32Array;
  private readonly reach: Int32Array[];
  /** A state's key is a sum of random numbers, one for each vehicle and each unit. A clash only blurs a value. */
  private readonly salts: Float64Array;
  private vehiclesKey = 0;
  private readonly known = new Map<number, number>();
  private readonly found = new Map<number, number>();
  private readonly fit: AdditiveFit;

  constructor(
    private readonly options: Options,
    private readonly period: number,
    known: readonly Leaving[],
    private readonly manner: Manner,
  ) {
    const { gone, offered } = options;
    this.open = options.open[period];
    this.reach = this.open.map((load) => options.reach[load]);
    const later = offered.slice(period + 1).flat();
    this.laterOffers = this.reach.map((reach) => later.reduce((sum, vehicle) => sum + reach[vehicle], 0));
    this.room = new Int32Array(this.open.length);
    this.units = new Int32Array(this.open.length);
    const random = createRandom(0, 'salts');
    this.salts = new Float64Array(gone + 1 + this.open.length).map((_, at) => (at === gone ? 0 : random.int(1, SALT)));
    this.fit = new AdditiveFit(gone + 1, this.open.length, known);
    for (const leaving of known) this.known.set(this.keyOf(leaving), leaving.value);
  }

  /** Frees the memory of earlier searches. It changes no result. */
  forget(): void {
    this.found.clear();
  }

  /** Takes up these own trucks, in rising order, with the period's offers and the units left of each load. */
  enter(trucks: readonly number[], left: number[]): void {
    const { options, period } = this;
    this.left = left;
    const offered = options.offered[period];
    const end = options.instance.node(period + 1, 0, 0);
    this.vehicles = [...offered, ...trucks];
    this.due = offered.length + trucks.filter((node) => node < end).length;
    this.vehiclesKey = this.vehicles.reduce((key, vehicle) => key + this.salts[vehicle], 0);
    this.reach.forEach((reach, slot) => {
      this.room[slot] = this.vehicles.reduce((room, vehicle) => room + reach[vehicle], this.laterOffers[slot]);
    });
  }

  /** More units than this of an open load are worth no more. */
  roomFor(slot: number): number {
    return this.room[slot];
  }

  /** The most that the vehicles from this one on can gain, with the value of what they leave. */
  best(first = 0): number {
    const key = this.key();
    let value = this.found.get(key);
    if (value !== undefined) return value;
    this.manner.onState();
    if (first === this.due) value = this.known.get(key) ?? this.guess();
    else {
      value = Number.NEGATIVE_INFINITY;
      for (const option of this.options.of[this.vehicles[first]]) {
        if (this.isOpen(option)) value = Math.max(value, this.worth(first, option));
      }
    }
    this.found.set(key, value);
    return value;
  }

  /** Carries out the period. Each vehicle takes its best option, unless `stray` picks another for it. */
  decide(stray?: (options: Option[]) => Option | undefined): Option[] {
    return Array.from({ length: this.due }, (_, at) => {
      const open = this.options.of[this.vehicles[at]].filter((option) => this.isOpen(option));
      const worths = open.map((option) => this.worth(at, option));
      const chosen = stray?.(open) ?? open[worths.indexOf(Math.max(...worths))];
      this.become(at, chosen.next, chosen.load, -1);
      return chosen;
    });
  }

  /** What the period has left, once it is decided. */
  leaving(): Leaving {
    this.key();
    const trucks = this.vehicles.filter((vehicle) => vehicle !== this.options.gone).sort((a, b) => a - b);
    return { trucks, units: [...this.units], value: 0 };
  }

  keyOf({ trucks, units }: Leaving): number {
    const { salts } = this;
    const key = trucks.reduce((sum, truck) => sum + salts[truck], 0);
    return units.reduce((sum, count, slot) => sum + count * salts[this.options.gone + 1 + slot], key);
  }

  private key(): number {
    const { open, left, room, units, salts } = this;
    const first = this.options.gone + 1;
    let key = this.vehiclesKey;
    for (let slot = 0; slot < open.length; slot++) {
      units[slot] = Math.min(left[open[slot]], room[slot]);
      key += units[slot] * salts[first + slot];
    }
    return key;
  }

  private guess(): number {
    const { fit, manner } = this;
    return Math.round(fit.valueOf(this.vehicles, this.units) + manner.optimism * fit.error);
  }

  private isOpen({ load }: Option): boolean {
    return load === NO_LOAD || this.left[load] > 0;
  }

  private worth(at: number, { gain, load, next }: Option): number {
    const vehicle = this.vehicles[at];
    this.become(at, next, load, -1);
    const value = gain + this.best(at + 1);
    this.become(at, vehicle, load, 1);
    return value;
  }

  private become(at: number, next: number, load: number, change: number): void {
    const { room, reach, salts } = this;
    const vehicle = this.vehicles[at];
    this.vehicles[at] = next;
    this.vehiclesKey += salts[next] - salts[vehicle];
    for (let slot = 0; slot < room.length; slot++) room[slot] += reach[slot][next] - reach[slot][vehicle];
    if (load !== NO_LOAD) this.left[load] += change;
  }
}
