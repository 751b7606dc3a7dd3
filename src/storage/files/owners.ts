import { createHash } from 'node:crypto';
import { isEngineBlob, randomId } from '../blobNames.js';
import { codeOf } from '../errors.js';
import { TRANSIENT_DATABASE } from '../Storage.js';

/*
 * A blob's file name starts with a prefix that tells whose it is: none for an index used alone; a hash of a database's
 * address, which stays when its tables are made anew; or, for a database in memory, its process and a random id.
 */
const PREFIX = /^(?:db-[0-9a-f]{16}\.|pid-(\d+)-[0-9a-f]{16}\.)?/;

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

export function prefixFor(database: string | undefined): string {
  if (database === undefined) return '';
  return database === TRANSIENT_DATABASE ? `pid-${process.pid}-${randomId()}.` : `db-${digest(database)}.`;
}

/** The prefix of a blob's file; undefined for any other file. */
export function prefixOf(file: string): string | undefined {
  const [prefix] = PREFIX.exec(file)!;
  return isEngineBlob(file.slice(prefix.length)) ? prefix : undefined;
}

export function isTransient(prefix: string): boolean {
  return PREFIX.exec(prefix)![1] !== undefined;
}

/** Whether this is a blob of a database in memory whose process has ended. */
export function hasOutlivedOwner(file: string): boolean {
  const pid = PREFIX.exec(prefixOf(file) ?? '')![1];
  return pid !== undefined && !processExists(Number(pid));
}

export function processExists(pid: number): boolean {
  try {
    return process.kill(pid, 0); // Signal 0 only asks.
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}
