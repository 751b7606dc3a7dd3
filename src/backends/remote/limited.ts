import { messageOf, SearchError } from '../../errors.js';
import type { ServerErrors } from './errors.js';
import type { Call } from './Server.js';

/** Runs one exchange within the call's limits. Whatever else it throws means that no answer came. */
export async function limited<Result>(
  { timeout, signal }: Call,
  errors: ServerErrors,
  exchange: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const abort = () => controller.abort();
  // A user's client may ignore the signal.
  const abandoned = new Promise<never>((_, reject) => {
    controller.signal.addEventListener('abort', () => reject(errors.silent(timeout)));
  });
  const timer = setTimeout(abort, Math.min(timeout, 2 ** 31 - 1));
  signal?.addEventListener('abort', abort);
  try {
    return await Promise.race([abandoned, exchange(controller.signal)]);
  } catch (error) {
    if (error instanceof SearchError) throw error;
    const { cause } = error as { cause?: { code?: string } };
    throw errors.unreachable((cause ? messageOf(cause) || cause.code : messageOf(error)) || 'no connection');
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}
