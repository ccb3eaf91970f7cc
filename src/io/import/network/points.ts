import { InputError } from '../../../model/errors.js';
import { greatCircleKm, type Point } from '../../../model/great-circle.js';
import { groupBy } from '../../../model/group-by.js';
import { counted, firstFew } from '../../../model/wording.js';
import type { Account } from '../account.js';
import { median } from '../collections.js';
import { Wanted } from '../read/columns.js';
import { PLACE_FIELDS } from '../read/headings.js';
import { openTable } from '../read/open.js';
import { Register } from '../register.js';
import type { ImportSettings } from '../settings.js';

/** So many places at exactly one point suggest a geocoder's default. */
const CROWD = 5;
/** Two points this far apart are not one town. */
const APART_KM = 200;
const MOST_ASKED = 20;

export interface Sighting {
  place: number;
  point: Point;
}

/** A place stands at the median of its coordinates. Those that a crowd of places shares count only as a last resort. */
export function pointsOf(sightings: readonly Sighting[], places: Register, account: Account): Map<number, Point> {
  const crowds = [...groupBy(sightings, ({ point }) => `${point.latitude}, ${point.longitude}`)]
    .map(([where, group]) => ({ where, group, members: [...new Set(group.map(({ place }) => place))] }))
    .filter(({ members }) => members.length >= CROWD)
    .sort((a, b) => b.members.length - a.members.length);
  if (crowds.length > 0) {
    const [{ where, members }] = crowds;
    const names = firstFew(members.map(places.shown));
    const others = crowds.length > 1 ? `; the same goes for ${counted(crowds.length - 1, 'other point')}` : '';
    account.warn(
      `${members.length} places share the coordinates ${where}, which may be a placeholder: ${names}${others}`,
    );
  }
  const doubtful = new Set(crowds.flatMap(({ group }) => group));
  const points = new Map<number, Point>();
  const scattered: string[] = [];
  for (const [place, all] of groupBy(sightings, (sighting) => sighting.place)) {
    const trusted = all.filter((sighting) => !doubtful.has(sighting));
    const middle = (axis: keyof Point): number =>
      median((trusted.length > 0 ? trusted : all).map((s) => s.point[axis]));
    points.set(place, { latitude: middle('latitude'), longitude: middle('longitude') });
    const spread = trusted.reduce((most, { point }) => Math.max(most, greatCircleKm(trusted[0].point, point)), 0);
    if (spread > APART_KM) scattered.push(`${places.shown(place)} (${Math.round(spread)} km)`);
  }
  if (scattered.length > 0) {
    account.warn(
      `these places have coordinates far apart, so each may be two towns of one name: ${firstFew(scattered)}`,
    );
  }
  return points;
}

/** What a file of names and coordinates says of the places in the register. It may list any number of others. */
export async function sightingsIn(
  path: string,
  places: Register,
  settings: ImportSettings,
  account: Account,
): Promise<Sighting[]> {
  const search = { title: /place|town|cit/i, advice: 'name its sheet "places"' };
  const table = await openTable(path, new Wanted(PLACE_FIELDS), search, settings, account);
  table.requireNoQuestions();
  const listed = new Register();
  const rows = table.rows.flatMap((row) => {
    const [name, point] = [table.name(row, 'name'), table.point(row, 'lat', 'lon')];
    return point ? { entry: listed.mention(name), point } : [];
  });
  table.requireNoBadRows();
  table.tally('place', rows.length);
  table.tally('without coordinates', table.rows.length - rows.length);
  const names = places.names();
  listed.matchTowns(names);
  const byEntry = groupBy(rows, ({ entry }) => entry);
  return names.flatMap(
    (name, place) => byEntry.get(listed.find(name) ?? -1)?.map(({ point }) => ({ place, point })) ?? [],
  );
}

/** Looks places up in the gazetteer, and asks about every name that fits several towns. */
export async function lookUp(
  wanted: readonly number[],
  places: Register,
  country: string,
  account: Account,
): Promise<Map<number, Point>> {
  const gazetteer = await (await import('./gazetteer.js')).Gazetteer.of(country);
  const points = new Map<number, Point>();
  const doubts: string[] = [];
  for (const place of wanted) {
    const towns = gazetteer.find(places.nameOf(place));
    const rivals = towns.map((town) => `${town.state} (${town.latitude.toFixed(2)}, ${town.longitude.toFixed(2)})`);
    if (towns.length > 1) doubts.push(`${places.shown(place)} fits towns in ${firstFew(rivals)}`);
    else if (towns.length === 1) points.set(place, towns[0]);
  }
  if (doubts.length > 0) {
    const more = doubts.length > MOST_ASKED ? [`and ${counted(doubts.length - MOST_ASKED, 'other name')}`] : [];
    const advice =
      '--country cannot tell which town is meant; add its state to the name, or give its coordinates in --places FILE:';
    throw new InputError([advice, ...doubts.slice(0, MOST_ASKED), ...more].join('\n  '));
  }
  account.assume(
    `${counted(points.size, 'place')} stand where the gazetteer has them (--country; from GeoNames, CC BY 4.0)`,
  );
  return points;
}
