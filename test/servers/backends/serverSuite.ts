import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { IndexSchema } from '../../../src/backends/SearchBackend.js';
import { FEEDING } from '../../../src/backends/remote/retrying.js';
import { backendContract } from '../../backends/contract.js';
import { openPlaces, PLACES } from '../../backends/Place.js';
import { newDatabase } from '../../support/orm.js';
import { compareRandomQueries } from './randomQueries.js';

const START_TIMEOUT = 600_000;

/** Starts a server, unless TEST_<NAME>_URL names one, and runs all that a remote back end must pass. */
export function serverSuite(name, factory) {
  let server;
  beforeAll(async () => {
    const url = process.env[`TEST_${name.toUpperCase()}_URL`];
    server = url ? { url, stop() {} } : await (await import(`../launchers/${name}.js`)).start();
  }, START_TIMEOUT);
  afterAll(() => server?.stop());
  const backend = (options = {}) => factory({ url: server.url, shards: 2, requestTimeout: 30_000, ...options });
  const call = { timeout: 60_000 };
  const ask = (remote, request) => remote.cluster.ask(FEEDING, undefined, request);

  backendContract(() => ({ backend: backend() }));

  test(
    '500 random queries match the rows that the embedded engine matches',
    () => compareRandomQueries(backend()),
    600_000,
  );

  test('sets a rejected document aside, replaces old indexes, and rebuilds one that is gone', async () => {
    const prefix = `life${Date.now()}-`;
    const remote = backend({ prefix, shards: 1 });
    const indexes = () => ask(remote, server => server.list(prefix, call));
    const app = await openPlaces({ backend: remote });
    await app.add([
      { id: 1, name: 'first' },
      { id: 2, name: 'second', kind: 'x'.repeat(40_000) },
      { id: 3, name: 'third' },
    ]);
    expect(await app.find('')).toEqual([1, 3]);
    expect(app.errors).toMatchObject([{ code: 'INDEXING_FAILED', entityName: 'Place', key: 2 }]);
    await app.change(2, { kind: 'short' });
    expect(await app.find('')).toEqual([1, 2, 3]);

    const [old] = await indexes();
    await app.service.reindex(app.Place);
    const [current, ...others] = await indexes();
    expect([current === old, others]).toEqual([false, []]);
    const controller = new AbortController();
    const halfway = app.service.reindex(app.Place, { signal: controller.signal, onProgress: () => controller.abort() });
    await expect(halfway).rejects.toMatchObject({ code: 'ABORTED' });
    expect(await indexes()).toEqual([current]);
    const selection = { query: { kind: 'all' }, size: 0, withTotal: true };
    expect((await ask(remote, server => server.select(`${prefix}place`, selection, call))).total).toBe(3);

    await ask(remote, server => server.drop(current, call));
    await app.change(1, { name: 'renamed' });
    expect(await app.find('renamed third')).toEqual([1, 3]);
    expect(app.log.join()).toContain(`has no index '${current}'`);
    await expect(app.search('x', { explain: true })).rejects.toMatchObject({ code: 'UNSUPPORTED' });
    expect(app.errors).toHaveLength(1);
  });

  test('a late write loses to a later write and to a later delete, and a repeated one is no conflict', async () => {
    const schema = IndexSchema.define('Late', { fields: { body: {} } });
    const index = backend().index(`late${Date.now()}`, schema);
    const { signal } = new AbortController();
    await index.create(signal);
    const write = async (generation, keys, deleted) => {
      const writer = index.writer(generation, FEEDING, signal);
      await writer.write(
        keys.map(key => ({ key, fields: [], note: `from ${generation}` })),
        deleted,
      );
      expect(await writer.flush()).toEqual([]);
      return writer.overtaken;
    };
    const long = 'k!'.repeat(400);
    expect([await write(5, ['a', long], ['b']), await write(4, ['a', 'b', 'c'], [long])]).toEqual([false, true]);
    expect(await write(4, ['c'], [])).toBe(false);
    await index.refresh(FEEDING, signal);
    expect(Object.fromEntries(await index.notes(['a', 'b', 'c', long]))).toEqual({
      a: 'from 5',
      c: 'from 4',
      [long]: 'from 5',
    });
  });

  test('rebuilds an index that is ahead of a restored database', async () => {
    const app = await openPlaces({ backend: backend({ shards: 1 }) }, { database: newDatabase() });
    await app.add(PLACES.slice(1, 3));
    await app.find('');
    const [backup] = await app.sql("select generation, manifest from search_index where name = 'Place'");
    for (const name of ['one', 'two', 'three']) await app.change(2, { name }).then(() => app.find(''));
    await app.sql("update search_index set generation = ?, manifest = ? where name = 'Place'", Object.values(backup));
    await app.change(2, { name: 'restored' });
    expect(await app.find('restored')).toEqual([2]);
  });
}
