import { isIP } from 'node:net';
import { unescape as decoded } from 'node:querystring';
import type { ConnectionOptions } from 'node:tls';
import { Redis } from 'ioredis';
import { InputError, messageOf } from '../../model/errors.js';

const CONNECT_SECONDS = 4;
/** BullMQ's check calls INFO, which a user with `-@dangerous` may not. */
export const BULL_SETTINGS = { skipVersionCheck: true };

/** A Redis URL, taken apart so that no message need ever hold its password. */
export class Address {
  /** The URL without its user, password and query. */
  readonly shown: string;
  private readonly secrets: string[];
  private readonly url: string;
  private readonly tls: ConnectionOptions | undefined;

  constructor(url: string) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    const isPlain = parsed?.hostname && /^(\/\d*)?$/.test(parsed.pathname) && parsed.search + parsed.hash === '';
    if (!parsed || !isPlain || !/^rediss?:$/.test(parsed.protocol) || /%(?![0-9a-f]{2})/i.test(url)) {
      const form = 'redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss:// for TLS';
      throw new InputError(
        `--queue or HAULBENCH_QUEUE must be ${form}, with any of / ? # % in a password percent-encoded`,
      );
    }
    this.shown = `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
    this.secrets = [parsed.password, decoded(parsed.password)].filter(Boolean);
    // ioredis goes by the scheme's spelling, and by itself names no server, which a shared host needs.
    this.url = parsed.href;
    const host = parsed.hostname.replace(/^\[|\]$/g, '');
    if (parsed.protocol === 'rediss:') this.tls = isIP(host) ? {} : { servername: host };
  }

  /** A server's error may quote the command that it refused, password and all. */
  explain(error: unknown): string {
    const text = messageOf(error) || ((error as NodeJS.ErrnoException).code ?? 'no reason given');
    return this.secrets.reduce((clean, secret) => clean.replaceAll(secret, '***'), text);
  }

  refusal(error: unknown): InputError {
    return new InputError(`Redis at ${this.shown} refuses: ${this.explain(error)}`);
  }

  /** The first attempt fails at once. A connection that is lost later is tried again every second. */
  async connect(): Promise<Redis> {
    let connected = false;
    let cause: unknown;
    const retryStrategy = (): number | null => (connected ? 1000 : null);
    let redis: Redis | undefined;
    try {
      redis = new Redis(this.url, {
        tls: this.tls,
        lazyConnect: true,
        maxRetriesPerRequest: null,
        disconnectTimeout: 100,
        retryStrategy,
      });
      redis.on('error', (error) => {
        cause ??= error;
      });
      await within(CONNECT_SECONDS, redis.connect());
      // A database that does not exist is only an error event, after which the client would use database 0.
      if (cause !== undefined) throw cause;
      connected = true;
      return redis;
    } catch (error) {
      redis?.disconnect();
      throw new InputError(`cannot reach Redis at ${this.shown}: ${this.explain(cause ?? error)}`);
    }
  }
}

/** Redis commands wait for ever while the server is away, so a caller that must not gives them a limit. */
export async function within<T>(seconds: number, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${seconds} s`)), seconds * 1000);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

const OUTAGE_SECONDS = 60;

/** A comparison's connection to Redis, which tells an outage from a refusal and from a lack of memory. */
export class Connection {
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
