import type { FileRead } from '../io/import/account.js';
import type { Imported } from '../io/import/import.js';
import { reachOf } from '../model/doubts/reach.js';
import { show } from '../model/errors.js';
import { formatTime, timeOf } from '../model/formats/calendar.js';
import { formatMoney } from '../model/money.js';
import { counted, firstFew } from '../model/wording.js';

export function importSummary({ instance, scenarios, files, assumptions }: Imported) {
  const { name, periods, calendar, locations, vehicleClasses, lanes, loads, fleet } = instance;
  const prices = Float64Array.from(loads, ({ ownReward = {} }) => Object.values(ownReward)[0]).sort();
  return {
    files,
    assumptions,
    instance: {
      name,
      periods,
      calendar,
      locations: locations.length,
      vehicleClasses: vehicleClasses.length,
      lanes: lanes.length,
      loads: loads.length,
      truckloads: loads.reduce((sum, { count, mean = 0 }) => sum + (count ?? mean), 0),
      prices: [prices[0], prices[prices.length - 1]],
      trucks: fleet.reduce((sum, { count }) => sum + count, 0),
      unreached: reachOf(instance).tooLate.map(({ id }) => id),
    },
    scenarios: scenarios.map((scenario) => Object.values(scenario).reduce((sum, count) => sum + count, 0)),
  };
}

function fileLines({ source, rows, columns, ignored }: FileRead): string[] {
  const fields = [...Object.entries(columns), ...(ignored.length > 0 ? [['ignored', ignored.join(', ')]] : [])];
  const lines = fields.map(([field, heading]) => `  ${field.padEnd(9)} ${heading.replace(/\s+/g, ' ')}`);
  return [`Read ${source}: ${counted(rows, 'row')}`, ...lines];
}

/** What was read, every assumption, and what was written. */
export function importText(imported: Imported, out: string, scenariosOut: string | undefined): string {
  const { files, assumptions, instance, scenarios } = importSummary(imported);
  const { periods, calendar, loads, truckloads, prices, unreached } = instance;
  const dates = calendar && [0, periods].map((period) => formatTime(timeOf(calendar, period))).join(' until ');
  const units = `${truckloads.toLocaleString('en-US', { maximumFractionDigits: 1 })} truckloads`;
  const demand = imported.instance.loads[0].mean === undefined ? units : `${units} on average`;
  const network = [
    counted(instance.trucks, 'truck'),
    counted(instance.vehicleClasses, 'class', 'classes'),
    counted(instance.locations, 'location'),
    counted(instance.lanes, 'lane'),
  ];
  return [
    ...files.flatMap(fileLines),
    'Assumed',
    ...assumptions.map((assumption) => `  ${assumption}`),
    `Wrote ${out}`,
    `  ${counted(loads, 'load')}${truckloads === loads ? '' : ` of ${demand}`}, priced from ${prices.map(formatMoney).join(' to ')}`,
    `  ${network.join(', ')}`,
    `  ${counted(periods, 'period')} from ${dates}`,
    ...(unreached.length === 0
      ? []
      : [`  no truck can arrive in time for ${counted(unreached.length, 'load')}: ${firstFew(unreached.map(show))}`]),
    ...(scenariosOut === undefined
      ? []
      : [`Wrote ${scenariosOut}`, `  ${counted(scenarios.length, 'scenario')}, of ${scenarios.join(', ')} truckloads`]),
  ].join('\n');
}
