import { DriverException } from '@mikro-orm/core';

/** A subquery with several rows, a data exception, an error that a routine raises, and a damaged value. */
const DATA_STATES = /^((21|22|2F|38|39|45|P0)[0-9A-Z]{3}|XX001)$/;
/** SQLite has one code for these and for a wrong statement. Some drivers put the statement before the message. */
const SQLITE_MESSAGES =
  /(^| - |: )(malformed JSON|bad JSON path|JSON path error|integer overflow|string or blob too big)/;

/**
 * Whether the database failed a statement over a value that it met. Outages, timeouts, deadlocks, missing rights and
 * missing columns are not of this kind: they would fail any row, and pass without any row changing.
 */
export function isDataError(error: unknown): boolean {
  if (!(error instanceof DriverException)) return false;
  const state = String(error.sqlState ?? error.code);
  return state.startsWith('SQLITE_') ? SQLITE_MESSAGES.test(error.message) : DATA_STATES.test(state);
}
