import { expect, test } from '@jest/globals';
import { addItems, Item } from '../support/Item.js';
import { newDatabase, openOrm } from '../support/orm.js';
import { start } from './launchers/postgresql.js';
import { useServer } from './support/useServer.js';

const primary = useServer('postgresql');

test('a read replica that lags changes neither the index nor the results', async () => {
  const database = newDatabase(primary.url);
  await addItems(await openOrm([Item], { database, search: { writeOnly: true } }), 'dune');
  const replica = await start({ replicaOf: primary });
  try {
    const replicas = [{ name: 'replica', port: Number(new URL(replica.url).port) }];
    const app = await openOrm([Item], { database, replicas });
    await app.orm.em.getConnection('read').execute('select pg_wal_replay_pause()');
    await app.save(async em => ((await em.findOneOrFail(Item, 1)).subject = 'emma'));
    await addItems(app, 'emma');
    expect(await app.orm.em.fork().count(Item, { subject: 'emma' })).toBe(0);

    expect([await app.keys(Item, 'emma'), await app.keys(Item, 'dune')]).toEqual([[1, 2], []]);
    const { total, results } = await app.searcher().search(Item, 'emma');
    expect([total, results.map(item => item.subject)]).toEqual([2, ['emma', 'emma']]);
    expect([await app.service.verify(), app.errors]).toEqual([{ missing: [], stale: [], orphaned: [] }, []]);
    await app.orm.close();
  } finally {
    await replica.stop();
  }
});
