import { fileURLToPath } from 'node:url';
import { InputError, show } from '../../model/errors.js';
import { didYouMean } from '../../model/suggest.js';

/** The references of every suite, which ship with the package. */
export const SUITE_REFERENCES = fileURLToPath(new URL('../../../references', import.meta.url));

interface Member {
  name: string;
  family: string;
  seed: number;
}

/** The engines were tuned on low seeds, so a suite's start from here. */
const FIRST_SEED = 1001;

function draw(label: string, family: string, count: number, first = FIRST_SEED): Member[] {
  return Array.from({ length: count }, (_, at) => ({ name: `${label}-${at + 1}`, family, seed: first + at }));
}

const FIRST: Record<string, Member[]> = {
  small: [
    ...draw('paper', 'paper', 2, 1),
    ...draw('regional', 'regional', 2),
    ...draw('hub', 'hub:periods=8', 2),
    ...draw('harvest', 'harvest:periods=10', 2),
    ...draw('sparse', 'sparse', 2),
    ...draw('brazil', 'brazil:locations=8,periods=8,trucks=30,loadsPerPeriod=6', 2),
  ],
  standard: [
    ...draw('paper', 'paper', 2, 3),
    ...draw('regional', 'regional:locations=6,periods=12', 4),
    ...draw('medium', 'regional:locations=10,periods=20,maxCount=3', 2),
    ...draw(
      'single-loads',
      'regional:locations=12,periods=16,maxCount=1,trucks=30,loadsPerPeriod=10,thirdParty=0.05',
      3,
    ),
    ...draw(
      'fine-clock',
      'regional:locations=5,periods=96,maxCount=1,trucks=10,loadsPerPeriod=1,maxTravelTime=16,maxWindow=8,thirdParty=0.01',
      3,
    ),
    ...draw('hub', 'hub', 4),
    ...draw('harvest', 'harvest', 4),
    ...draw('sparse', 'sparse', 4, FIRST_SEED + 2),
    ...draw('wide-sparse', 'sparse:locations=12,periods=24,trucks=14,loadsPerPeriod=4', 2),
    ...draw('brazil', 'brazil', 4),
  ],
  large: [
    ...draw(
      'carrier',
      'regional:locations=100,periods=42,maxCount=1,trucks=300,loadsPerPeriod=50,maxTravelTime=12,maxWindow=4,thirdParty=0.02',
      1,
      1,
    ),
    ...draw('big-sparse', 'sparse:locations=30,periods=40,trucks=60,loadsPerPeriod=15', 1, 1),
    ...draw('regional', 'regional:locations=40,periods=30', 1),
    ...draw('hub', 'hub:hubs=5,spokes=6,periods=30,trucks=250,loadsPerPeriod=50', 1),
    ...draw('brazil', 'brazil:periods=40,trucks=300,loadsPerPeriod=50', 1),
  ],
};

const TERMS = 'lateCost=3,truckCost=30,returnHome=true';

/** Lateness, homes and trucks that cost money. */
const ADDED_BY_SECOND: Record<string, Member[]> = {
  small: [
    ...draw('regional-terms', `regional:${TERMS}`, 2),
    ...draw('timetable', 'timetable:locations=5,periods=120,loads=16,window=7,maxTravelTime=20', 2),
    ...draw('drivers', 'drivers:trucks=8,periods=10,truckCost=20', 2),
  ],
  standard: [
    ...draw('regional-terms', `regional:locations=6,periods=12,${TERMS}`, 2),
    ...draw('hub-terms', `hub:${TERMS}`, 1),
    ...draw('brazil-terms', 'brazil:lateCost=300,truckCost=4000,returnHome=true', 1),
    ...draw('timetable', 'timetable', 2),
    ...draw('drivers', 'drivers', 2),
  ],
  large: [
    ...draw('regional-terms', 'regional:locations=30,periods=24,lateCost=3,truckCost=120,returnHome=true', 1),
    ...draw('timetable', 'timetable:locations=20,periods=960,depots=4,loads=400', 1),
    ...draw('drivers', 'drivers:locations=12,periods=30,trucks=60,loadsPerPeriod=10', 1),
  ],
};

/** An edition never changes once it is released. A new one goes after it, and takes over the bare name. */
const EDITIONS: Record<string, Member[]> = Object.fromEntries(
  Object.entries(FIRST).flatMap(([name, members]) => [
    [`${name}@1`, members],
    [`${name}@2`, [...members, ...ADDED_BY_SECOND[name]]],
  ]),
);

export interface Suite {
  /** As `standard@1`. */
  edition: string;
  /** The edition, with the instance if only one was asked for. */
  spec: string;
  members: Member[];
}

/** Reads `NAME[@EDITION][/INSTANCE]`. */
export function findSuite(text: string): Suite {
  const [name, only] = text.split(/\/(.*)/s);
  const editions = Object.keys(EDITIONS);
  const edition = editions.findLast((known) => known === name || known.startsWith(`${name}@`));
  if (edition === undefined) {
    const names = [...new Set(editions.map((known) => (name.includes('@') ? known : known.split('@')[0])))];
    throw new InputError(`unknown suite ${show(name)}${didYouMean(name, names)}; choose from ${names.join(', ')}`);
  }
  if (only === undefined) return { edition, spec: edition, members: EDITIONS[edition] };
  const members = EDITIONS[edition].filter((member) => member.name === only);
  if (members.length > 0) return { edition, spec: `${edition}/${only}`, members };
  const names = EDITIONS[edition].map((member) => member.name).join(', ');
  throw new InputError(`the suite ${edition} has no instance ${show(only)}; it has ${names}`);
}
