import { DAY, formatDuration, HOUR, MINUTE } from '../../model/formats/calendar.js';
import type { Road } from '../../model/formats/instance.js';
import type { Account } from './account.js';
import { DEFAULTS, type ImportSettings, KM_IN, type Unit } from './settings.js';

/** Binary noise must not add a period to a trip that just fits, nor take a rest from it. */
const NOISE = 1e-9;
/** Past these, a speed was most likely given by the day for the hour, or the other way round. */
const TRUCKS_CAN = { mostKmAnHour: 150, leastADay: 100 };

export const periodsIn = (duration: number, period: number): number =>
  Math.max(1, Math.ceil(duration / period - NOISE));

/** A trip has a rest after each full stint of its driving, the last included. */
export const restsIn = (driving: number, stint = Number.POSITIVE_INFINITY): number =>
  Math.floor(driving / stint + NOISE);

/** How long trips take, in milliseconds. */
export class Pace {
  readonly road: Road;
  private readonly perUnit: number;

  constructor(
    private readonly settings: ImportSettings,
    unit: Unit,
    account: Account,
  ) {
    const { speed = DEFAULTS.kmADay / KM_IN[unit], roadSpeed, drive, rest, handling } = settings;
    this.perUnit = roadSpeed === undefined ? DAY / speed : HOUR / roadSpeed;
    this.road = {
      unit: unit === 'km' ? 'km' : 'mi',
      ...(roadSpeed && { speed: roadSpeed }),
      ...(drive && rest && { driveMinutes: drive / MINUTE, restMinutes: rest / MINUTE }),
      ...(handling ? { handlingMinutes: handling / MINUTE } : {}),
    };
    const rests =
      drive && rest ? `rests ${formatDuration(rest)} after each ${formatDuration(drive)} of a trip` : 'never rests';
    const pace = roadSpeed
      ? `drives ${roadSpeed} ${unit} an hour (--road-speed) and ${rests} (--drive, --rest)`
      : `covers ${Number(speed.toFixed(2))} ${unit} a day (--speed)`;
    account.assume(`a truck ${pace}, and every trip takes whole periods`);
    account.assume(`loading and unloading take ${handling ? formatDuration(handling) : 'no time'} (--handling)`);
    if (roadSpeed === undefined ? speed < TRUCKS_CAN.leastADay : roadSpeed * KM_IN[unit] > TRUCKS_CAN.mostKmAnHour) {
      account.warn(
        `no truck goes ${roadSpeed ?? speed} ${unit} ${roadSpeed ? 'an hour' : 'a day'}; --speed is for a day, and --road-speed for an hour`,
      );
    }
  }

  empty(distance: number): number {
    const { drive, rest = 0 } = this.settings;
    const driving = distance * this.perUnit;
    return Math.round(driving + restsIn(driving, drive) * rest);
  }

  loaded(distance: number): number {
    return this.empty(distance) + (this.settings.handling ?? 0);
  }
}
