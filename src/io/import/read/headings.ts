import { stripAccents } from '../../../model/doubts/look-alike.js';
import type { Unit } from '../settings.js';

/** Words that make a heading, in any order. Each part lists its choices, and ends in `?` if it may be left out. */
type Phrase = readonly string[];

export interface FieldRule {
  kind: 'name' | 'time' | 'number' | 'degrees';
  isNeeded?: boolean;
  headings: readonly Phrase[];
  /** The headings of a second column that completes the first: a town's state, or a date's time of day. */
  completedBy?: readonly Phrase[];
  /** Headings that often mean something else. One serves if no other does, and no two of its cells are the same. */
  ifUnique?: readonly Phrase[];
}

export type Vocabulary<Field extends string> = Record<Field, FieldRule>;

const FILLER = /^(of|the|de|da|do|del|la|el|em|en|in|a|r|rs|us|usd|brl|eur|gbp|inr|mxn|cad|ars|clp|cop)$/;
/** Without its sign, "R$/km" would head a distance. */
const PRICE_PER = /(?:\p{Sc}|\b(?:rs|usd|brl|eur|gbp|inr|mxn|cad|ars|clp|cop))\s*\/(?=\s*(?:k|mi|q))/iu;

/** A heading without its case, accents, punctuation, little words, currency and hint of a date format. */
export function headingKey(heading: string): string {
  const words =
    stripAccents(heading)
      .replace(/\([^)]*(dd|hh|yy)[^)]*\)/i, '')
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .replaceAll('#', ' no ')
      .replace(PRICE_PER, ' per ')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  const telling = words.filter((word) => !FILLER.test(word));
  return (telling.length > 0 ? telling : words).join('');
}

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

export function unitIn(text: string): Unit | undefined {
  const words = stripAccents(text).replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  if (/(?<![a-z])(mi|miles?|mileage|milhas|millas)(?![a-z])/i.test(words)) return 'miles';
  return /(?<![a-z])(kms?|kilomet\w+|quilometr\w+)(?![a-z])/i.test(words) ? 'km' : undefined;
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
const LATITUDE = 'lat latitude latitud';
const LONGITUDE = 'lon lng long longitude longitud';

const end = (side: string, handling: string, ...others: Phrase[]): FieldRule => ({
  kind: 'name',
  isNeeded: true,
  headings: [[side, `${PLACE} name ?`], [handling, PLACE], ...others],
  completedBy: [[`${side} ${handling}`, STATE]],
});
const degrees = (side: string, axis: string): FieldRule => ({ kind: 'degrees', headings: [[side, axis]] });
const from = end(ORIGIN, LOADING, ['de'], ['shipper', PLACE]);
const to = end(DESTINATION, UNLOADING, ['consignee receiver', PLACE]);
const distance: FieldRule = {
  kind: 'number',
  headings: [
    ['distance dist distancia mileage quilometragem kilometraje', `${UNIT} ?`, 'trip total loaded transportation ?'],
    [UNIT, 'trip total loaded rodados recorridos ?'],
  ],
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
  from,
  to,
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
  },
  latest: {
    kind: 'time',
    headings: [['latest windowend'], ['latest limite', WHEN], [LOADING, LAST, `${DATE} time window ?`]],
  },
  price: {
    kind: 'number',
    headings: [
      [`${PRICE} ${FREIGHT} reward ownreward`, 'total ?'],
      [PRICE, `${FREIGHT} load loadboard linehaul customer`, 'total ?'],
    ],
  },
  class: { kind: 'name', headings: [...classes, [`${VEHICLE} ${VEHICULO}`]] },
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
} satisfies Vocabulary<string>;

const FREE = 'free available availability avail ready disponivel disponibilidade livre disponible disponibilidad libre';

export const TRUCK_FIELDS = {
  location: {
    kind: 'name',
    isNeeded: true,
    headings: [[`${PLACE} depot base yard terminal origin localizacao garagem origem origen`, 'current home atual ?']],
    completedBy: [[STATE]],
  },
  class: { kind: 'name', headings: [...classes, [`${KIND} vehicle trailer veiculo vehiculo carroceria`]] },
  count: {
    kind: 'number',
    headings: [
      [COUNT],
      ['trucks vehicles units caminhoes veiculos camiones vehiculos unidades', `${COUNT} ${NUMBER} ?`],
    ],
  },
  free: {
    kind: 'time',
    headings: [[`${DATE} from start desde partir inicio`], [FREE, `${WHEN} from on since desde partir ?`], [CLOCK]],
  },
  period: { kind: 'number', headings: [['period periodo']] },
} satisfies Vocabulary<string>;

export const PAIR_FIELDS = { from, to, distance: { ...distance, isNeeded: true } } satisfies Vocabulary<string>;

export type OrderField = keyof typeof ORDER_FIELDS;
export type TruckField = keyof typeof TRUCK_FIELDS;
