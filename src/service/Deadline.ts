import type { IndexView } from '../backends/SearchBackend.js';
import { errors } from '../errors.js';
import type { QueryOptions } from '../query/options.js';
import { syncErrors } from '../sync/errors.js';
import type { Scope } from './Scope.js';

/** A timer fires at once beyond this. */
const MAX_DELAY = 2 ** 31 - 1;

/** One call's `timeout` and `signal`, shared between waiting for the index and searching it. */
export class Deadline {
  private readonly start = performance.now();
  private readonly timeout: number | undefined;
  private readonly signal: AbortSignal | undefined;

  /** The options must have been checked. */
  constructor({ timeout, signal }: QueryOptions) {
    this.timeout = timeout;
    this.signal = signal;
    this.checkSignal();
  }

  /** `options` with what is left of the timeout. */
  limit<Options extends object>(options: Options): Options {
    this.checkSignal();
    return this.timeout === undefined ? options : { ...options, timeout: this.left(this.timeout) };
  }

  checkSignal(): void {
    if (this.signal?.aborted) throw errors.aborted(this.signal.reason);
  }

  /** Stops waiting when the time is up or the signal fires; the indexing itself goes on. */
  view(scope: Scope): Promise<IndexView> {
    const { timeout, signal } = this;
    if (timeout === undefined && signal === undefined) return scope.view();
    this.checkSignal();
    return new Promise((resolve, reject) => {
      const abort = () => settle(reject)(errors.aborted(signal?.reason));
      const expire = () => settle(reject)(syncErrors.timeout(scope.mapping.meta.className, timeout!));
      const timer = timeout === undefined ? undefined : setTimeout(expire, Math.min(this.left(timeout), MAX_DELAY));
      const settle =
        <Value>(finish: (value: Value) => void) =>
        (value: Value) => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', abort);
          finish(value);
        };
      signal?.addEventListener('abort', abort);
      scope.view().then(settle(resolve), settle(reject));
    });
  }

  private left(timeout: number): number {
    return Math.max(Math.min(timeout, 1), Math.ceil(timeout - (performance.now() - this.start)));
  }
}
