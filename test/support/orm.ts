import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach } from '@jest/globals';
import { Utils } from '@mikro-orm/core';
import { ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { SearchExtension, SearchService } from '../../src/index.js';

// MikroORM 6 would otherwise refuse to start beside the packages of version 7.
process.env.MIKRO_ORM_ALLOW_VERSION_MISMATCH = 'true';

/** A server to run the suite on, in place of SQLite. Each test gets a database of its own there. */
const SERVER_URL = process.env.TEST_DATABASE_URL;

const driverOf = url => (url ? new URL(url).protocol.replace(':', '') : 'sqlite');
export const dialect = driverOf(SERVER_URL).replace('mariadb', 'mysql');
export const ormMajor = parseInt(Utils.getORMVersion());

const cleanUps = [];
afterEach(async () => {
  while (cleanUps.length > 0) await cleanUps.pop()();
});

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'searchable-'));
  cleanUps.push(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The ORM options of a new, empty database that several ORMs can open. */
export function newDatabase(clientUrl = SERVER_URL) {
  if (!clientUrl) return { dbName: join(scratchFolder(), 'test.db') };
  return { clientUrl, dbName: `test_${randomBytes(6).toString('hex')}` };
}

/**
 * An ORM with the extension and an up-to-date schema, closed after the test. `search` holds the extension's options,
 * or is false to leave it out. `errors` collects background failures, and `log` what the ORM logs.
 */
export async function openOrm(entities, { database, search = {}, schema = true, ...options } = {}) {
  database ??= SERVER_URL ? newDatabase() : { dbName: ':memory:' };
  const { MikroORM } = await import(`@mikro-orm/${driverOf(database.clientUrl)}`);
  const errors = [];
  const log = [];
  const orm = await MikroORM.init({
    entities,
    ...database,
    metadataProvider: ReflectMetadataProvider,
    extensions: search ? [SearchExtension.configure({ onError: error => errors.push(error), ...search })] : [],
    logger: message => log.push(message),
    colors: false,
    ...options,
  });
  cleanUps.push(() => orm.close(true));
  for (const [name, inVersion6] of Object.entries({
    create: 'createSchema',
    drop: 'dropSchema',
    update: 'updateSchema',
    refresh: 'refreshDatabase',
    clear: 'clearDatabase',
  })) {
    orm.schema[name] ??= orm.schema[inVersion6];
  }
  // Scratch files need no syncing.
  if (!database.clientUrl) await orm.em.getConnection().execute('pragma synchronous = off');
  if (schema) await orm.schema.update();
  else await orm.schema.ensureDatabase();

  const service = search ? new SearchService(orm.em) : undefined;
  return {
    orm,
    errors,
    log,
    service,
    /** A service on a fresh entity manager, or on the given one. */
    searcher: (em = orm.em.fork()) => new SearchService(em),
    /** The sorted keys of all hits, straight from the index, so that no healing can hide a wrong one. */
    async keys(entity, query, em = orm.em.fork()) {
      const { hits, total } = await new SearchService(em).search(entity, query, { limit: 5000, hydrate: false });
      if (total !== hits.length) throw new Error(`The total is ${total}, with ${hits.length} hits`);
      return hits.map(hit => hit.key).sort((a, b) => (a < b ? -1 : 1));
    },
    /** Runs `change` on a fresh entity manager and flushes. */
    async save(change) {
      const em = orm.em.fork();
      const result = await change(em);
      await em.flush();
      return result;
    },
    sql: (query, params = []) => orm.em.getConnection().execute(query, params),
    /** The statements that `work` sends. */
    async queriesOf(work) {
      const start = log.length;
      orm.config.set('debug', ['query']);
      await work();
      orm.config.set('debug', false);
      return log.slice(start);
    },
  };
}

/** Polls until `check` stops throwing. */
export async function eventually(check) {
  for (const deadline = Date.now() + 30_000; ; await new Promise(resolve => setTimeout(resolve, 25))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A promise with its `open` function, to hold one side of an interleaving. */
export function gate() {
  let open;
  const opened = new Promise(resolve => (open = resolve));
  return { open, opened };
}
