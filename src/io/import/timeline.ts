import { doubtOfHorizon } from '../../model/doubts/horizon.js';
import { InputError } from '../../model/errors.js';
import { type Calendar, DAY, formatDuration, formatTime, isoTime, MINUTE } from '../../model/formats/calendar.js';
import { LIMITS } from '../../model/formats/limits.js';
import { counted } from '../../model/wording.js';
import type { Account } from './account.js';
import type { Order, Span } from './read/orders.js';
import { DEFAULTS, type ImportSettings } from './settings.js';

/** Turns times into periods and, for a history, into cycles. */
export class Timeline {
  readonly calendar: Calendar;
  readonly period: number;
  /** The length of a cycle in periods, if the orders are folded. */
  readonly cyclePeriods: number | undefined;
  readonly cycles: number;
  /** The cycles before this one make the means. */
  readonly firstTestCycle: number;
  readonly periods: number;
  private readonly start: number;
  private readonly end: number | undefined;

  constructor(orders: readonly Order[], span: Span, settings: ImportSettings, account: Account) {
    const { period = DEFAULTS.period, cycle, testCycles = 0 } = settings;
    const first = orders.reduce((time, { pickup }) => Math.min(time, pickup), Number.POSITIVE_INFINITY);
    const last = orders.reduce((time, { pickup }) => Math.max(time, pickup), first);
    [this.period, this.start, this.end] = [period, span.start ?? Math.floor(first / DAY) * DAY, span.end];
    this.calendar = { start: isoTime(this.start), periodMinutes: period / MINUTE };
    const origin = span.start === undefined ? ', the midnight before the first pickup (--start)' : '';
    account.assume(
      `a period is ${formatDuration(period)} (--period), and period 0 begins at ${formatTime(this.start)}${origin}`,
    );

    if (cycle !== undefined && cycle % period !== 0) {
      throw new InputError(
        `--cycle ${formatDuration(cycle)} must be a whole number of periods of ${formatDuration(period)}`,
      );
    }
    this.cyclePeriods = cycle && cycle / period;
    this.cycles = cycle ? Math.ceil(((span.end ?? last + 1) - this.start) / cycle) : 1;
    this.firstTestCycle = this.cycles - testCycles;
    if (this.firstTestCycle < 1) {
      throw new InputError(
        `--test-cycles ${testCycles} leaves nothing for the means: the orders span ${counted(this.cycles, 'cycle')}`,
      );
    }
    this.periods = orders.reduce(
      (most, order) => Math.max(most, this.windowOf(order).latest + 1),
      this.cyclePeriods ?? 1,
    );
    if (this.periods > LIMITS.periods) {
      const loads = orders.map((order) => ({ id: order.id, ...this.windowOf(order) }));
      const cause = doubtOfHorizon({ periods: this.periods, calendar: this.calendar, loads });
      const horizon = `${counted(this.periods, 'period')} from ${formatTime(this.start)} to ${formatTime(this.timeOf(this.periods))}`;
      const advice = `the limit is ${LIMITS.periods}, so give --start and --end, or a longer --period`;
      throw new InputError([`the orders span ${horizon}; ${advice}`, ...(cause ? [cause] : [])].join('\n'));
    }
  }

  periodOf(time: number): number {
    return Math.floor((time - this.start) / this.period);
  }

  timeOf(period: number): number {
    return this.start + period * this.period;
  }

  cycleOf({ pickup }: Order): number {
    return this.cyclePeriods ? Math.floor(this.periodOf(pickup) / this.cyclePeriods) : 0;
  }

  isTest(order: Order): boolean {
    return this.cycleOf(order) >= this.firstTestCycle;
  }

  /** In periods from the start of the order's own cycle. */
  windowOf(order: Order): { earliest: number; latest: number } {
    const offset = this.cycleOf(order) * (this.cyclePeriods ?? 0);
    return { earliest: this.periodOf(order.pickup) - offset, latest: this.periodOf(order.latest) - offset };
  }

  /** How many of the cycles that make the means hold this period: `--end` may cut the last one short. */
  timesSeen(period: number): number {
    const last = this.timeOf((this.firstTestCycle - 1) * (this.cyclePeriods ?? 0) + period);
    return this.firstTestCycle - Number(this.end !== undefined && last >= this.end);
  }
}
