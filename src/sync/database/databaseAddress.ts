import { resolve } from 'node:path';
import type { MikroORM } from '@mikro-orm/core';
import { TRANSIENT_DATABASE } from '../../storage/Storage.js';
import type { Database } from './Database.js';

const IN_MEMORY = /^(file:)?:memory:|^memory:|[?&]mode=memory/;

/**
 * Tells one database's blobs from another's in a storage. Unlike an id in the database, it differs for a copy, and
 * it stays when the tables are made anew, so that the blobs from before are cleared away. It holds no credentials.
 */
export function databaseAddress({ config }: MikroORM, { dialect }: Database): string {
  const name = config.get('dbName') ?? '';
  if (IN_MEMORY.test(name)) return TRANSIENT_DATABASE;
  if (dialect === 'sqlite') return JSON.stringify([dialect, resolve(name)]);
  const { host, port, database } = config.getDriver().getConnection().getConnectionOptions();
  return JSON.stringify([dialect, host, port, database, name, config.get('schema')]);
}
