import { NoPlanError } from '../../model/engine.js';
import type { Instance, UncertainInstance, Vehicles } from '../../model/formats/instance.js';
import { countArcs, LIMITS } from '../../model/formats/limits.js';
import type { Moves } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { nameMoves } from '../../model/plan-builder.js';
import type { Policy, State } from '../../model/uncertain/policy.js';
import { meanForecast } from '../../model/uncertain/scenario.js';
import { highsSolver } from '../../solvers/highs.js';
import { solveInteger } from '../../solvers/index.js';
import { type Formulation, formulate } from '../ilp/formulation.js';
import { arrivalOf, type EndValues } from './end-values.js';
import { relax, requireRoom } from './relax.js';
import { isWhole, roundFirstPeriod } from './rounding.js';

/** A window with nothing uncertain in it is solved in whole numbers up to this size. */
const MOST_INTEGER_COLUMNS = 1000;

/** Plans the next few periods as if demand were its mean, and commits the first. Once the time is up, trucks wait. */
export class RollingPolicy implements Policy {
  private readonly forecast: Instance;
  private readonly whole: IndexedInstance;

  constructor(
    private readonly source: UncertainInstance,
    private readonly lookahead: number,
    private readonly endValues: EndValues | null,
    private readonly deadline: number,
  ) {
    // Each window may fit the solver, and all of them together still take days.
    const arcs = countArcs(source);
    if (arcs > LIMITS.arcs) {
      throw new NoPlanError('skipped', `its windows have over ${arcs} arcs in all; the limit is ${LIMITS.arcs}`);
    }
    this.forecast = meanForecast(source);
    this.whole = new IndexedInstance(this.forecast);
  }

  decide(state: State): Partial<Moves> {
    const { deadline } = this;
    if (Date.now() >= deadline) return {};
    const { window, loads } = this.windowAt(state);
    const formulation = formulate(window);
    if (this.endValues) this.valueTheEnd(formulation, window, loads, state.period, this.endValues);
    const { model } = formulation;
    let point = relax(model, deadline)?.point;
    if (point === undefined) return {};
    const isKnown = loads.every((load, at) => window.loads[at].earliest === 0 || !this.source.loads[load].mean);
    if (isKnown && model.columns.length <= MOST_INTEGER_COLUMNS && !point.every(isWhole)) {
      point = solveInteger(highsSolver, model, { deadline }).best?.point ?? point;
    }
    const moves = roundFirstPeriod(window, formulation, point);
    return nameMoves(
      window,
      moves.map((move) => ({ ...move, period: state.period })),
    );
  }

  /** The window as an instance that starts in period 0, and the number that each of its loads has in the whole. */
  private windowAt({ period: now, trucks, loads: open }: State): { window: IndexedInstance; loads: number[] } {
    const { forecast } = this;
    const periods = Math.min(this.lookahead, forecast.periods - now);
    const within = (rows: Vehicles[] = []): Vehicles[] =>
      rows
        .filter(({ period }) => period >= now && period < now + periods)
        .map((row) => ({ ...row, period: row.period - now }));
    const left = new Map(open.map(({ load, count }) => [load, count]));
    const loads: number[] = [];
    const window: Instance = {
      ...forecast,
      periods,
      fleet: within(trucks),
      thirdParty: within(forecast.thirdParty),
      loads: [],
    };
    forecast.loads.forEach((load, number) => {
      if (load.latest < now || load.earliest >= now + periods) return;
      const count = load.earliest > now ? load.count : (left.get(load.id) ?? 0);
      if (count === 0) return;
      const [earliest, latest] = [Math.max(0, load.earliest - now), Math.min(periods - 1, load.latest - now)];
      window.loads.push({ ...load, earliest, latest, count });
      loads.push(number);
    });
    requireRoom(window, 'use a shorter lookahead');
    return { window: new IndexedInstance(window), loads };
  }

  /** Credits trucks that arrive after the window, and loads that can still leave after it. */
  private valueTheEnd(
    { model, meanings }: Formulation,
    window: IndexedInstance,
    loads: number[],
    now: number,
    values: EndValues,
  ): void {
    const { whole } = this;
    const end = now + window.periods;
    meanings.forEach(({ kind, subject: inWindow, period, vehicleClass }, column) => {
      const subject = kind === 'waiting' || kind === 'empty' ? inWindow : loads[inWindow];
      if (kind === 'missed' && whole.loads[subject].latest >= end)
        model.columns[column].objective += values.loads[subject];
      const arrival = arrivalOf(whole, { kind, subject, period: now + period, vehicleClass });
      if (arrival === undefined || arrival.period < end || arrival.period >= whole.periods) return;
      model.columns[column].objective += values.trucks[whole.node(arrival.period, vehicleClass, arrival.to)];
    });
  }
}
