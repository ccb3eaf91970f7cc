import type { Redis } from 'ioredis';
import { InputError, messageOf } from '../../model/errors.js';
import { type Address, within } from './connection.js';

const OUTAGE_SECONDS = 60;

/** A comparison's connection to Redis, which tells an outage from a refusal and from a lack of memory. */
export class Line {
  constructor(
    readonly redis: Redis,
    readonly address: Address,
  ) {}

  ask<T>(question: Promise<T>): Promise<T> {
    return within(OUTAGE_SECONDS, question).catch((error: unknown) => {
      const { address } = this;
      if ((error as Error).name === 'ReplyError') throw address.refusal(error);
      throw new InputError(`lost Redis at ${address.shown}: ${address.explain(error)}`);
    });
  }

  /** False if Redis is too full for this write. */
  fits(write: Promise<unknown>): Promise<boolean> {
    const unlessFull = (error: unknown) => (/\bOOM\b/.test(messageOf(error)) ? false : Promise.reject(error));
    return this.ask(write.then(() => true, unlessFull));
  }
}
