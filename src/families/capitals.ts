import { greatCircleKm } from '../model/great-circle.js';

export interface Capital {
  name: string;
  latitude: number;
  longitude: number;
  /** Roughly the millions who live in and around it. */
  weight: number;
}

const ROWS: [name: string, latitude: number, longitude: number, weight: number][] = [
  ['São Paulo', -23.55, -46.63, 21],
  ['Rio de Janeiro', -22.91, -43.2, 12],
  ['Belo Horizonte', -19.92, -43.94, 5],
  ['Brasília', -15.79, -47.88, 4],
  ['Porto Alegre', -30.03, -51.23, 4],
  ['Fortaleza', -3.73, -38.53, 4],
  ['Recife', -8.05, -34.88, 4],
  ['Curitiba', -25.43, -49.27, 3.5],
  ['Salvador', -12.97, -38.5, 3.5],
  ['Goiânia', -16.68, -49.25, 2.5],
  ['Belém', -1.46, -48.5, 2.5],
  ['Manaus', -3.12, -60.02, 2.5],
  ['Vitória', -20.32, -40.34, 2],
  ['São Luís', -2.53, -44.3, 1.5],
  ['Natal', -5.79, -35.21, 1.5],
  ['Florianópolis', -27.6, -48.55, 1.5],
  ['João Pessoa', -7.12, -34.86, 1.5],
  ['Maceió', -9.67, -35.74, 1.5],
  ['Teresina', -5.09, -42.8, 1],
  ['Cuiabá', -15.6, -56.1, 1],
  ['Aracaju', -10.91, -37.07, 1],
  ['Campo Grande', -20.46, -54.62, 1],
  ['Macapá', 0.03, -51.07, 0.5],
  ['Porto Velho', -8.76, -63.9, 0.5],
  ['Boa Vista', 2.82, -60.67, 0.5],
  ['Rio Branco', -9.97, -67.81, 0.5],
  ['Palmas', -10.18, -48.33, 0.5],
];

/** Brazil's 26 state capitals and Brasília, the largest first. */
export const CAPITALS: readonly Capital[] = ROWS.map(([name, latitude, longitude, weight]) => ({
  name,
  latitude,
  longitude,
  weight,
}));

/** The median ratio of road to great-circle distance between capitals; docs/families.md gives its spread. */
const ROAD_FACTOR = 1.3;

/** In whole kilometres, since the last digit of a sine may differ between machines. */
export function roadKm(a: Capital, b: Capital): number {
  return Math.round(ROAD_FACTOR * greatCircleKm(a, b));
}
