import { NoPlanError } from '../../model/engine.js';
import type { Instance, UncertainInstance, Vehicles } from '../../model/formats/instance.js';
import { countArcs, LIMITS } from '../../model/formats/limits.js';
import type { Moves } from '../../model/formats/plan.js';
import { IndexedInstance } from '../../model/indexed.js';
import { nameMoves } from '../../model/plan-builder.js';
import type { Forecast } from '../../model/uncertain/forecast.js';
import type { Policy, State } from '../../model/uncertain/policy.js';
import { meanForecast } from '../../model/uncertain/scenario.js';
import { highsSolver } from '../../solvers/highs.js';
import { solveInteger } from '../../solvers/index.js';
import type { LinearModel } from '../../solvers/linear-model.js';
import { formulate, keyOfMove, type Meaning, ownLegOf } from '../ilp/formulation.js';
import { addEarns, endEarns, missEarns, moveEarns } from '../ilp/terms.js';
import type { EndValues } from './end-values.js';
import { relax, requireRoom } from './relax.js';
import { isWhole, roundFirstPeriod } from './rounding.js';
import { TwoStageSolver } from './two-stage.js';

/** A window with nothing uncertain in it is solved in whole numbers up to this size. */
const MOST_INTEGER_COLUMNS = 1000;

/** The next few periods as an instance that starts in period 0. It gives the moves, and the whole what they earn. */
interface Window {
  window: IndexedInstance;
  /** The number that each of its loads has in the whole. */
  loads: number[];
  inWhole(meaning: Meaning): Meaning;
}

/**
 * Plans the next few periods over the forecast's futures, or without any as if demand were its mean, and commits the
 * first. Once the time is up, trucks wait.
 */
export class RollingPolicy implements Policy {
  private readonly means: Instance;
  private readonly whole: IndexedInstance;
  private readonly twoStage: TwoStageSolver;

  constructor(
    source: UncertainInstance,
    private readonly forecast: Forecast,
    private readonly lookahead: number,
    private readonly endValues: EndValues | null,
    private readonly deadline: number,
  ) {
    // Each window may fit the solver, and all of them together still take days.
    const arcs = countArcs(source);
    if (arcs > LIMITS.arcs) {
      throw new NoPlanError('skipped', `its windows have over ${arcs} arcs in all; the limit is ${LIMITS.arcs}`);
    }
    this.means = meanForecast(source);
    this.whole = new IndexedInstance(this.means);
    this.twoStage = new TwoStageSolver(forecast.futures, deadline);
  }

  decide(state: State): Partial<Moves> {
    const { deadline, forecast } = this;
    if (Date.now() >= deadline) return {};
    forecast.observe(state);
    const { window, inWhole, loads } = this.windowAt(state);
    const formulation = formulate(window);
    const end = state.period + window.periods;
    formulation.meanings.forEach((meaning, column) => {
      formulation.model.columns[column].objective = this.worthOf(inWhole(meaning), end);
    });
    const isKnown = loads.every((load) => forecast.known(load) !== undefined);
    const point =
      forecast.futures > 0 && !isKnown
        ? this.twoStage.solve({
            ...formulation,
            countsOf: (load) => forecast.counts(loads[load]),
            nameOf: (meaning) => keyOfMove(inWhole(meaning)),
          })
        : solveWindow(formulation.model, isKnown, deadline);
    if (point === undefined) return {};
    const moves = roundFirstPeriod(window, formulation, point).map((move) => ({ ...move, period: state.period }));
    return nameMoves(window, moves);
  }

  private windowAt({ period: now, trucks }: State): Window {
    const { means, forecast } = this;
    const periods = Math.min(this.lookahead, means.periods - now);
    const isWithin = ({ period }: Vehicles): boolean => period >= now && period < now + periods;
    const within = <Row extends Vehicles>(rows: Row[] = []): Row[] =>
      rows.filter(isWithin).map((row) => ({ ...row, period: row.period - now }));
    const optional = means.optionalFleet?.flatMap((row, number) => (isWithin(row) ? [number] : [])) ?? [];
    const loads: number[] = [];
    const window: Instance = {
      ...means,
      periods,
      fleet: within(trucks),
      optionalFleet: within(means.optionalFleet),
      thirdParty: within(means.thirdParty),
      loads: [],
    };
    means.loads.forEach((load, number) => {
      if (load.latest < now || load.earliest >= now + periods) return;
      const count = forecast.futures > 0 ? Math.max(...forecast.counts(number)) : forecast.expected(number);
      if (count === 0) return;
      const [earliest, latest] = [Math.max(0, load.earliest - now), Math.min(periods - 1, load.latest - now)];
      window.loads.push({ ...load, earliest, latest, count });
      loads.push(number);
    });
    requireRoom(window, 'use a shorter lookahead');
    const inWhole = ({ kind, subject, period, vehicleClass }: Meaning): Meaning => ({
      kind,
      subject: kind === 'waiting' || kind === 'empty' ? subject : (kind === 'added' ? optional : loads)[subject],
      period: kind === 'missed' ? 0 : now + period,
      vehicleClass,
    });
    return { window: new IndexedInstance(window), inWhole, loads };
  }

  /** What a column earns in the whole horizon, with credit for a truck or a load that outlasts the window's `end`. */
  private worthOf(meaning: Meaning, end: number): number {
    const { whole, endValues } = this;
    const { kind, subject, period, vehicleClass } = meaning;
    if (kind === 'added') return addEarns(whole, subject);
    if (kind === 'missed') {
      return (
        missEarns(whole, subject) + (endValues && whole.loads[subject].latest >= end ? endValues.loads[subject] : 0)
      );
    }
    const leg = ownLegOf(whole, meaning);
    if (leg === undefined) return moveEarns(whole, { kind: 'outsourced', subject, period, vehicleClass });
    const { to, arrival, earns } = leg;
    if (arrival < end) return earns;
    if (arrival >= whole.periods) return earns + endEarns(whole, vehicleClass, to);
    return earns + (endValues?.trucks[whole.node(arrival, vehicleClass, to)] ?? 0);
  }
}

function solveWindow(model: LinearModel, isKnown: boolean, deadline: number): Float64Array | undefined {
  const point = relax(model, deadline)?.point;
  if (point === undefined || !isKnown || model.columns.length > MOST_INTEGER_COLUMNS || point.every(isWhole))
    return point;
  return solveInteger(highsSolver, model, { deadline }).best?.point ?? point;
}
