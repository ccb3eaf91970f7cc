import type { Instance } from '../../model/formats/instance.js';
import { changeMoney, type Edit, finerClock, NAME_KINDS, rename } from './edits.js';

/** A change to an instance whose effect on the optimum is known without solving either. */
export interface Relation {
  name: string;
  /** Completes "after ...". */
  change: string;
  edit: Edit;
  /** Both in cents. */
  holds(before: number, after: number): boolean;
}

const SCALE = 3;
const TICKS = 2;

function renameAndReorder(draft: Instance): void {
  const { locations, vehicleClasses, lanes, fleet, thirdParty = [], loads } = draft;
  for (const list of [locations, vehicleClasses, lanes, fleet, thirdParty, loads]) list.reverse();
  for (const kind of NAME_KINDS) rename(kind, (index) => `${kind} ${index}`)(draft);
}

export function widenWindows(draft: Instance): void {
  for (const load of draft.loads) {
    load.earliest = Math.max(load.earliest - 1, 0);
    load.latest = Math.min(load.latest + 1, draft.periods - 1);
  }
}

/** The offer stands where a load could use it. */
function addOffer(draft: Instance): void {
  const offers = draft.loads.flatMap(({ from, latest, thirdPartyReward = {} }) =>
    Object.keys(thirdPartyReward).map((vehicleClass) => ({ location: from, period: latest, vehicleClass, count: 1 })),
  );
  draft.thirdParty = [...(draft.thirdParty ?? []), ...offers.slice(0, 1)];
}

function raisePenalties(draft: Instance): void {
  for (const load of draft.loads) load.penalty = 2 * load.penalty + 0.01;
}

export const RELATIONS: readonly Relation[] = [
  {
    name: 'names and order do not matter',
    change: 'renaming everything and reversing every list',
    edit: renameAndReorder,
    holds: (before, after) => after === before,
  },
  {
    name: 'scaled money scales the optimum',
    change: `multiplying all money by ${SCALE}`,
    edit: changeMoney((cents) => SCALE * cents),
    holds: (before, after) => after === SCALE * before,
  },
  {
    name: 'a finer clock changes nothing',
    change: `splitting every period into ${TICKS}, with all money times ${TICKS} so that hold costs stay whole cents`,
    edit: finerClock(TICKS),
    holds: (before, after) => after === TICKS * before,
  },
  {
    name: 'wider windows never lower it',
    change: 'widening every window by a period on each side',
    edit: widenWindows,
    holds: (before, after) => after >= before,
  },
  {
    name: 'one more offer never lowers it',
    change: 'adding a third-party offer',
    edit: addOffer,
    holds: (before, after) => after >= before,
  },
  {
    name: 'higher penalties never raise it',
    change: 'raising every penalty',
    edit: raisePenalties,
    holds: (before, after) => after <= before,
  },
];
