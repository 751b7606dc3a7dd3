import type { ServerErrors } from './errors.js';
import type { Connection } from './options.js';
import { retrying, type Patience } from './retrying.js';
import type { Call, Server } from './Server.js';

/** A server, with the time limits and the retries of its requests. */
export class Cluster {
  readonly errors: ServerErrors;
  readonly prefix: string;
  /** Tells it from other clusters, without credentials. */
  readonly address: string;
  readonly #server: Server;
  private readonly requestTimeout: number;

  constructor(server: Server, { errors, prefix, urls, requestTimeout }: Connection) {
    this.#server = server;
    this.errors = errors;
    this.prefix = prefix;
    this.address = `${errors.product.toLowerCase()}:${urls.toSorted().join()}`;
    this.requestTimeout = requestTimeout;
  }

  /** `least` raises the time limit, for a request that has a longer one of its own. */
  ask<Result>(
    patience: Patience,
    signal: AbortSignal | undefined,
    request: (server: Server, call: Call) => Promise<Result>,
    least = 0,
  ): Promise<Result> {
    const timeout = Math.max(least, this.requestTimeout * patience.waits);
    return retrying(patience, signal, () => request(this.#server, { timeout, signal }));
  }
}
