import { type ByClass, forClass, type UncertainInstance, type Vehicles } from '../../model/formats/instance.js';
import type { Cell } from '../csv.js';
import type { TableName } from './layout.js';
import { nameCell } from './names.js';

/** An instance as tables, each with its header first. */
export function sheetsOf(instance: UncertainInstance): Map<TableName, Cell[][]> {
  const { $schema, vehicleClasses: classes, thirdParty, loads } = instance;
  const headings = (field: string): string[] => classes.map((name) => `${field}:${nameCell(name)}`);
  const money = (values: ByClass | undefined): Cell[] => classes.map((name) => forClass(values, name));
  const list = (names: string[]): Cell[][] => [['name'], ...names.map((name) => [nameCell(name)])];
  const vehicles = (rows: Vehicles[]): Cell[][] => [
    ['location', 'period', 'vehicleClass', 'count'],
    ...rows.map((row) => [nameCell(row.location), row.period, nameCell(row.vehicleClass), row.count]),
  ];
  const used = (['count', 'mean'] as const).filter((field) => loads.some((load) => load[field] !== undefined));
  const demand = used.length > 0 ? used : (['count'] as const);
  const timed = loads.some((load) => load.travelTime !== undefined) ? (['travelTime'] as const) : [];
  const numbers = [...timed, 'earliest', 'latest', ...demand, 'penalty'] as const;
  const holdCost = money(instance.holdCost);

  const sheets = new Map<TableName, Cell[][]>();
  sheets.set('settings', [
    ['setting', 'value'],
    ...($schema === undefined ? [] : [['$schema', nameCell($schema)]]),
    ['version', instance.version],
    ['name', nameCell(instance.name)],
    ['periods', instance.periods],
    ...Object.entries(instance.calendar ?? {}),
    ...headings('holdCost').flatMap((heading, rank) =>
      holdCost[rank] === undefined ? [] : [[heading, holdCost[rank]]],
    ),
  ]);
  sheets.set('locations', list(instance.locations));
  sheets.set('vehicleClasses', list(classes));
  sheets.set('lanes', [
    ['from', 'to', 'travelTime', ...headings('emptyCost')],
    ...instance.lanes.map((lane) => [
      nameCell(lane.from),
      nameCell(lane.to),
      lane.travelTime,
      ...money(lane.emptyCost),
    ]),
  ]);
  sheets.set('fleet', vehicles(instance.fleet));
  if (thirdParty !== undefined) sheets.set('thirdParty', vehicles(thirdParty));
  sheets.set('loads', [
    ['id', 'from', 'to', ...numbers, ...headings('ownReward'), ...headings('thirdPartyReward')],
    ...loads.map((load) => [
      ...[load.id, load.from, load.to].map(nameCell),
      ...numbers.map((field) => load[field]),
      ...money(load.ownReward),
      ...money(load.thirdPartyReward),
    ]),
  ]);
  return sheets;
}
