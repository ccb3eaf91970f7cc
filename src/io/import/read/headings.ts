/** Words that make a heading, in any order. Each part lists its choices, and ends in `?` if it may be left out. */
type Phrase = readonly string[];

export interface FieldRule {
  /** A `label` says how another column is meant. */
  kind: 'name' | 'label' | 'time' | 'number' | 'degrees';
  isNeeded?: boolean;
  /** A field whose column can stand in for this one's. */
  orElse?: string;
  headings: readonly Phrase[];
  /** The headings of a second column that completes the first: a town's state, or a date's time of day. */
  completedBy?: readonly Phrase[];
  /** Headings that often mean something else. One serves if no other does, and no two of its cells are the same. */
  ifUnique?: readonly Phrase[];
  /** Of several columns that could be the field, those with such words win. */
  prefers?: RegExp;
  /** Of several that remain it takes the first, and does not ask. */
  takesFirst?: boolean;
  /** Words of a column that may well be the field. Such a column is suggested, but never taken unasked. */
  like?: RegExp;
  unlike?: RegExp;
}

export type Vocabulary<Field extends string> = Record<Field, FieldRule>;

function spellingsOf(phrase: Phrase): string[] {
  if (phrase.length === 0) return [''];
  return phrase.flatMap((part, first) => {
    const rest = spellingsOf(phrase.toSpliced(first, 1));
    const words = part.split(' ').map((word) => (word === '?' ? '' : word));
    return words.flatMap((word) => rest.map((others) => word + others));
  });
}

const spelled = new WeakMap<readonly Phrase[], Set<string>>();

export function isAmong(key: string, phrases: readonly Phrase[] | undefined): boolean {
  if (phrases === undefined) return false;
  if (!spelled.has(phrases)) spelled.set(phrases, new Set(phrases.flatMap(spellingsOf)));
  return spelled.get(phrases)?.has(key) === true;
}

const ORIGIN = 'from origin orig origem origen desde shipfrom source';
const DESTINATION = 'to destination dest destino para hasta shipto';
const LOADING = 'pickup pu loading collection coleta carregamento embarque retirada recogida recoleccion carga retiro';
const UNLOADING = 'delivery drop dropoff unloading entrega descarga';
const LEAVING = 'load ship shipping departure start tripstart ready dispatch saida partida salida inicio';
const PLACE = 'city town location place site cidade municipio local localidade ciudad localidad lugar ubicacion';
const STATE = 'state st province uf estado provincia';
export const BARE_STATE: readonly Phrase[] = [[STATE, '1 2 ?']];
const DATE = 'date datetime dateandtime dt day data datahora dataehora dia fecha fechahora fechayhora';
const CLOCK = 'time hour hora horario';
const WHEN = `${DATE} ${CLOCK} at timestamp ts`;
const LAST = 'latest last end until by to close deadline ate limite fim final prazo maxima ultima hasta fin';
const VEHICLE = 'vehicle truck trailer equipment equip body veiculo caminhao equipamento carroceria';
const VEHICULO = 'vehiculo camion equipo remolque unidad';
const KIND = 'type class category tipo classe clase categoria';
const PRICE =
  'price rate revenue pay amount charge linehaul preco valor vlr vl receita tarifa precio importe ingreso monto';
const FREIGHT = 'freight frete flete';
const ORDER = 'load order shipment trip booking pedido ordem carga viagem orden viaje envio';
const NUMBER = 'id no nr num number ref reference n numero codigo cod';
const COUNT = 'count quantity qty quantidade qtd qtde quant cantidad cant';
const UNIT = 'km kms kilometers kilometres quilometros kilometros mi miles milhas millas';
const METRES = 'm meters metres metros';
const LATITUDE = 'lat latitude latitud';
const LONGITUDE = 'lon lng long longitude longitud';

/** Words that tell of the start of a trip, and of its end. */
export const STARTS = /orig|source|shipper|sender|pick|\bpu\b|\bloading|depart|remet|coleta|\b(from|von)\b/;
export const ENDS = /dest|consignee|receiver|deliver|\bdel\b|drop|unload|target|entrega|descarga|\b(to|nach)\b/;
const LATE = /late(st)?(date|time)?\b|until|clos(e|ing)|cut ?off|limite/;
const NO_TOWN = /state|\buf\b|estado|provinc|zip|postal|country/;

const end = (side: string, handling: string, party: string, ...others: Phrase[]): FieldRule => ({
  kind: 'name',
  isNeeded: true,
  headings: [[side, `${PLACE} name ?`], [`${handling} ${party}`, PLACE], ...others],
  completedBy: [[`${side} ${handling} ${party}`, STATE, 'code ?']],
  unlike: NO_TOWN,
});
const degrees = (side: string, axis: string): FieldRule => ({ kind: 'degrees', headings: [[side, axis]] });
const label: FieldRule = { kind: 'label', headings: [] };
const from = { ...end(ORIGIN, LOADING, 'shipper', ['de']), like: STARTS };
const to = { ...end(DESTINATION, UNLOADING, 'consignee receiver'), like: ENDS };
const distance: FieldRule = {
  kind: 'number',
  headings: [
    [
      'distance dist distancia mileage quilometragem kilometraje',
      `${UNIT} ${METRES} ?`,
      'trip total loaded transportation ?',
    ],
    [UNIT, 'trip total loaded rodados recorridos ?'],
  ],
  like: /dist|mile|\bkms?\b|trip|entfernung/,
  unlike: /\/|\b(per|id|no|empty|deadhead)\b/,
};
const classes: Phrase[] = [[`${VEHICLE} ${VEHICULO}`, KIND], ['class classe clase equipment equipamento equipo']];

export const ORDER_FIELDS = {
  id: {
    kind: 'name',
    headings: [['id ref reference order pedido ordem orden'], [ORDER, NUMBER]],
    ifUnique: [
      ['load shipment trip job viagem viaje folio referencia cte no nr number numero codigo'],
      ['pro job', NUMBER],
    ],
  },
  from: { ...from, orElse: 'fromLat' },
  to: { ...to, orElse: 'toLat' },
  pickup: {
    kind: 'time',
    isNeeded: true,
    headings: [
      [DATE],
      ['pickup coleta carregamento recogida recoleccion earliest departure tripstart saida salida'],
      [`${LOADING} ${LEAVING} earliest`, WHEN],
      [LOADING, 'earliest start from inicio desde', `${DATE} time window ?`],
    ],
    completedBy: [[CLOCK]],
    like: /./,
    unlike: new RegExp(`${ENDS.source}|${LATE.source}|arrival`),
  },
  latest: {
    kind: 'time',
    headings: [['latest windowend'], ['latest limite', WHEN], [LOADING, LAST, `${DATE} time window ?`]],
    like: LATE,
    unlike: new RegExp(`${ENDS.source}|updat|modif|seen|creat|bid|book`),
  },
  delivery: {
    kind: 'time',
    headings: [
      [`${UNLOADING} deliver arrival arrive`, `${LAST} late due ?`, `${WHEN} window appt appointment ?`],
      ['deadline due', `${WHEN} by ?`],
    ],
    prefers: /late|last|end|until|by|close|deadline|due|limite|prazo/,
    takesFirst: true,
    like: new RegExp(`${ENDS.source}|arrival|deadline|\\bdue\\b`),
    unlike: /earl|start|open|actual/,
  },
  price: {
    kind: 'number',
    headings: [
      [`${PRICE} ${FREIGHT} reward ownreward`, 'total ?'],
      [PRICE, `${FREIGHT} load loadboard linehaul customer`, 'total ?'],
    ],
    like: /price|rate|amount|charge|revenue|\bpay|total|valor|frete|flete|preis|tarif|rpm|\/ ?(mi|km)/,
    unlike: /dist|total ?miles|weight|surcharge|mercad/,
  },
  class: {
    kind: 'name',
    headings: [...classes, [`${VEHICLE} ${VEHICULO}`]],
    like: /(equip\w*|trailer|trl|vehicle|truck|body) ?(type|class|req|need)|means of transport/,
  },
  count: {
    kind: 'number',
    headings: [[COUNT], ['loads truckloads trucks cargas viagens viajes', `${COUNT} ${NUMBER} ?`], ['load', 'count']],
  },
  penalty: { kind: 'number', headings: [['penalty multa penalidade penalizacion penalidad', 'valor amount ?']] },
  distance,
  fromLat: degrees(`${ORIGIN} ${LOADING}`, LATITUDE),
  fromLon: degrees(`${ORIGIN} ${LOADING}`, LONGITUDE),
  toLat: degrees(`${DESTINATION} ${UNLOADING}`, LATITUDE),
  toLon: degrees(`${DESTINATION} ${UNLOADING}`, LONGITUDE),
  truck: label,
  distanceUnit: label,
  rateType: label,
  countUnit: label,
} satisfies Vocabulary<string>;

const FREE = 'free available availability avail ready disponivel disponibilidade livre disponible disponibilidad libre';

const DEPOT = 'depot base yard terminal garagem';
const latitude = degrees('current last ?', LATITUDE);
const longitude = degrees('current last ?', LONGITUDE);

export const TRUCK_FIELDS = {
  id: {
    kind: 'label',
    headings: [
      ['id'],
      ['unit truck tractor vehicle fleet asset', `${NUMBER} name`],
      ['unit truck tractor plate placa matricula'],
    ],
    prefers: /unit|truck|tractor|vehicle|\bid\b/,
    takesFirst: true,
  },
  location: {
    kind: 'name',
    isNeeded: true,
    orElse: 'lat',
    headings: [[`${PLACE} ${DEPOT} origin localizacao origem origen`, 'current home atual ?']],
    completedBy: [[STATE, 'current ?']],
    prefers: /current|atual|^(?!.*(home|depot|base|yard|terminal|garagem))/,
    like: /./,
    unlike: /unit|truck|\bid\b|type|equip|status|driver/,
  },
  home: {
    kind: 'label',
    headings: [['home domicile', `${PLACE} ${DEPOT} ?`], [DEPOT]],
    completedBy: [['home', STATE]],
    prefers: /home|domicile/,
    takesFirst: true,
  },
  class: { kind: 'name', headings: [...classes, [`${KIND} vehicle trailer veiculo vehiculo carroceria`]] },
  count: {
    kind: 'number',
    headings: [
      [COUNT],
      [
        'trucks vehicles units caminhoes veiculos camiones vehiculos unidades',
        `${COUNT} ${NUMBER} ${FREE} disponiveis disponibles total ?`,
      ],
    ],
  },
  free: {
    kind: 'time',
    headings: [[`${DATE} from start desde partir inicio`], [FREE, `${WHEN} from on since desde partir ?`], [CLOCK]],
  },
  period: { kind: 'number', headings: [['period periodo']] },
  lat: { ...latitude, takesFirst: true },
  lon: { ...longitude, takesFirst: true },
} satisfies Vocabulary<string>;

export const PAIR_FIELDS = {
  from,
  to,
  distance: { ...distance, isNeeded: true },
  unit: label,
} satisfies Vocabulary<string>;

export const PLACE_FIELDS = {
  name: {
    kind: 'name',
    isNeeded: true,
    headings: [[PLACE, 'name ?'], ['name nome nombre']],
    completedBy: [[STATE, 'code id ?']],
  },
  lat: { ...latitude, isNeeded: true },
  lon: { ...longitude, isNeeded: true },
} satisfies Vocabulary<string>;

export type OrderField = keyof typeof ORDER_FIELDS;
export type TruckField = keyof typeof TRUCK_FIELDS;
