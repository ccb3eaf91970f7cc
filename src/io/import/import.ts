import { basename } from 'node:path';
import { doubtsAbout } from '../../model/doubts/doubts.js';
import { DAY } from '../../model/formats/calendar.js';
import type { UncertainInstance } from '../../model/formats/instance.js';
import { formatMoney, hasDecimals, roundToCent } from '../../model/money.js';
import type { Scenario } from '../../model/uncertain/scenario.js';
import type { Warn } from '../read-options.js';
import { Account, type FileRead, type Spread } from './account.js';
import { doubtClock } from './drivable.js';
import { fitted, requireFewLanes } from './fit.js';
import { Fleet, offersOf } from './fleet.js';
import { frameOf } from './frame.js';
import { gather } from './gather.js';
import { fold } from './history.js';
import { accountForGaps, labelsOf, loadsOf } from './loads.js';
import { lanesAmong, sameFor } from './network/lanes.js';
import { weighFigures } from './plausibility.js';
import { openInputs } from './read/inputs.js';
import { DEFAULTS, type ImportSettings, ONE } from './settings.js';
import type { Timeline } from './timeline.js';

export interface Imported {
  instance: UncertainInstance;
  /** For `--scenarios-out`: one for each test cycle, or else for each cycle. */
  scenarios: Scenario[];
  /** For `--train-scenarios-out`: one for each whole cycle that makes the means. */
  trainScenarios: Scenario[];
  /** The lowest and the highest. */
  prices: [number, number];
  files: FileRead[];
  assumptions: string[];
  figures: Spread[];
}

function holdCostOf({ period }: Timeline, { holdCost = DEFAULTS.holdCost }: ImportSettings, account: Account): number {
  const exact = (holdCost * period) / DAY;
  const rounding = hasDecimals(exact, 2) ? '' : `, rounded to ${formatMoney(roundToCent(exact))} a period`;
  account.assume(`waiting costs ${formatMoney(holdCost)} a day (--hold-cost)${rounding}`);
  return roundToCent(exact);
}

/** Makes an instance of an order list, as docs/import.md states. `lacks` joins the list of what is missing. */
export async function importOrders(
  path: string,
  settings: ImportSettings,
  warn: Warn,
  lacks: readonly string[] = [],
): Promise<Imported> {
  const account = new Account(warn);
  const inputs = await openInputs(path, settings, lacks, account);
  const facts = await gather(inputs, settings, account);
  accountForGaps(inputs.orders.table, facts, settings);

  const frame = frameOf(facts, settings, account);
  const { timeline, locations } = frame;
  const fleet = new Fleet(frame, settings, account);
  const [{ classes }, names] = [fleet, [...locations.names.values()]];
  requireFewLanes(names.length, names, classes);

  const { emptyCost = 0, thirdPartyMargin, cycle } = settings;
  account.assume(`running empty costs ${emptyCost} a ${ONE[facts.unit]} (--empty-cost)`);
  const holdCost = holdCostOf(timeline, settings, account);
  const lanes = lanesAmong(frame, classes, emptyCost, account);
  weighFigures(facts, lanes, settings, account);
  if (!cycle) doubtClock(frame, fleet, lanes, account);

  const dated = loadsOf(frame, fleet, settings);
  const { loads, scenarios, trainScenarios } = cycle
    ? fold(dated, frame, settings, account)
    : { loads: dated, scenarios: [], trainScenarios: [] };
  if (thirdPartyMargin === undefined) account.assume('there are no third-party trucks (--third-party)');
  else account.assume(`a load that goes to a third party earns ${thirdPartyMargin}% of its price`);

  const draft: UncertainInstance = {
    version: 1,
    name: settings.name ?? basename(path).replace(/(?<=.)(\.\w{1,4})?(\.gz)?$/i, ''),
    periods: timeline.periods,
    calendar: timeline.calendar,
    road: facts.pace.road,
    locations: names,
    vehicleClasses: classes,
    lanes,
    ...(holdCost > 0 && { holdCost: sameFor(classes, holdCost) }),
    ...fleet.lists(names, lanes),
    ...(facts.fixedLoads.length > 0 && { fixedLoads: facts.fixedLoads }),
    ...(thirdPartyMargin !== undefined && { thirdParty: offersOf(frame, loads, settings) }),
    loads: cycle ? loads : loads.map((load, index) => Object.assign({}, load, labelsOf(facts.trips[index], settings))),
  };
  const instance = fitted(draft, loads, path, account);
  for (const doubt of doubtsAbout(instance)) account.warn(doubt);
  const prices = Float64Array.from(facts.trips, ({ price }) => price).sort();
  const { files, assumptions, figures } = account;
  return {
    instance,
    scenarios,
    trainScenarios,
    prices: [prices[0], prices[prices.length - 1]],
    files,
    assumptions,
    figures,
  };
}
