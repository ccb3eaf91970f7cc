/** In degrees. */
export interface Point {
  latitude: number;
  longitude: number;
}

const EARTH_RADIUS_KM = 6371;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;
const haversine = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2;

export function greatCircleKm(a: Point, b: Point): number {
  const shrink = Math.cos(radians(a.latitude)) * Math.cos(radians(b.latitude));
  const angle = haversine(a.latitude - b.latitude) + shrink * haversine(a.longitude - b.longitude);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, angle)));
}
