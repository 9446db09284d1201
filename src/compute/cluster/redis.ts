/** What a run and its workers agree on: where things are in Redis, and how to reach it. */
import { Redis } from 'ioredis';
import { InputError } from '../../base/errors.ts';
import { VERSION } from '../../base/package.ts';

/** Each version has its own queue, so a worker is never offered a block that it would compute differently. */
export const QUEUE = `blocks-${VERSION}`;
export const PREFIX = 'pathwise';

export const KEYS = {
  /** The loans of one block, for one run. */
  block: (job: string): string => `${PREFIX}:block:${job}`,
  /** By the block's contents, so that a run that is started again finds it. */
  result: (content: string): string => `${PREFIX}:result:${content}`,
  workers: `${PREFIX}:workers`,
  worker: (id: string): string => `${PREFIX}:worker:${id}`,
};

/** In seconds: how long Redis keeps what a run that never ends leaves behind. */
export const KEPT = { block: 3600, result: 24 * 3600, worker: 4 };

/** What goes on the queue. The block itself is under `KEYS.block`. */
export interface Ticket {
  readonly version: string;
  readonly content: string;
}

/** What each worker says of itself, every second. */
export interface Heartbeat {
  readonly version: string;
  readonly threads: number;
}

export interface Connection {
  readonly redis: Redis;
  /** Host and port only: all that a message may say of the URL. */
  readonly address: string;
}

function parseUrl(given: string | true): URL {
  const text = given === true ? process.env.PATHWISE_REDIS_URL : given;
  if (!text) throw new InputError('no Redis is named; give its URL, or set PATHWISE_REDIS_URL');
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname &&
    /^\/?\d*$/.test(url.pathname) &&
    !/%(?![\da-f]{2})/i.test(text)
  )
    return url;
  throw new InputError(
    'expected the URL of a Redis server, as redis://host:6379 or rediss:// for TLS; percent-encode a password in it',
  );
}

const CONNECT_MILLISECONDS = 4000;

/** `true` stands for the URL in the environment. A worker's commands wait out a lost connection; a run's fail at once. */
export async function connect(given: string | true, isPatient: boolean): Promise<Connection> {
  const url = parseUrl(given);
  const port = Number(url.port || 6379);
  const address = `${url.hostname}:${port}`;
  let isUp = false;
  const redis = new Redis({
    host: url.hostname.replace(/^\[|\]$/g, ''),
    port,
    db: Number(url.pathname.slice(1)),
    username: decodeURIComponent(url.username) || undefined,
    password: decodeURIComponent(url.password) || process.env.PATHWISE_REDIS_PASSWORD,
    tls: url.protocol === 'rediss:' ? {} : undefined,
    lazyConnect: true,
    connectTimeout: CONNECT_MILLISECONDS,
    retryStrategy: () => (isUp ? 250 : null),
    ...(isPatient ? { maxRetriesPerRequest: null } : { maxRetriesPerRequest: 1, commandTimeout: 10_000 }),
  });
  let reason = 'no answer';
  redis.on(
    'error',
    (error: NodeJS.ErrnoException) =>
      (reason = /AUTH|WRONGPASS/.test(error.message) ? 'it wants another password' : (error.code ?? 'no answer')),
  );
  const timer = setTimeout(() => redis.disconnect(), CONNECT_MILLISECONDS);
  try {
    await redis.connect();
    await redis.ping();
  } catch {
    redis.disconnect();
    throw new InputError(
      `cannot reach Redis at ${address} (${reason}); check that it is running, and the URL's password and scheme`,
    );
  } finally {
    clearTimeout(timer);
  }
  isUp = true;
  return { redis, address };
}
