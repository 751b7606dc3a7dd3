import { setTimeout as sleep } from 'node:timers/promises';
import { errors, SearchError } from '../../errors.js';
import { failureOf, type Failure } from './errors.js';

/** How long a kind of work keeps trying. */
export interface Patience {
  readonly attempts: number;
  readonly after: readonly Failure[];
  /** Times `requestTimeout`. */
  readonly waits: number;
}

/** A user is waiting. */
export const SEARCHING: Patience = { attempts: 3, after: ['busy'], waits: 1 };
/** A search may be waiting, and the journal keeps whatever fails. */
export const FEEDING: Patience = { attempts: 5, after: ['busy'], waits: 1 };
/** Giving up costs all the work so far. */
export const BUILDING: Patience = { attempts: 9, after: ['busy', 'unreachable', 'silent'], waits: 6 };
/** Moving an alias or deleting an index takes a cluster longer, and can be repeated. */
export const MANAGING: Patience = { ...FEEDING, waits: 6 };
/** For requests that must not be repeated. */
export const ONCE: Patience = { attempts: 1, after: [], waits: 6 };

const FIRST_DELAY = 100;

/** Repeats `work` with delays that double, and vary so that processes do not come back together. */
export async function retrying<Result>(
  { attempts, after }: Patience,
  signal: AbortSignal | undefined,
  work: () => Promise<Result>,
): Promise<Result> {
  for (let attempt = 1; ; attempt++) {
    checkSignal(signal);
    try {
      return await work();
    } catch (error) {
      checkSignal(signal);
      if (attempt === attempts || !after.includes(failureOf(error)!)) throw error;
    }
    const delay = FIRST_DELAY * 2 ** (attempt - 1) * (0.75 + Math.random() / 2);
    await sleep(delay, undefined, { signal }).catch(() => undefined);
  }
}

function checkSignal(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason instanceof SearchError ? signal.reason : errors.aborted(signal.reason);
}
