import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { raw } from '@mikro-orm/core';
import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { Searchable, SearchField } from '../../src/index.js';
import { dialect, newDatabase, openOrm } from '../support/orm.js';
import { createRandom } from '../support/random.js';

@Entity()
class Team {
  @PrimaryKey() id: number;
}

@Entity()
@Searchable()
@Filter({ name: 'alive', cond: { deletedAt: null }, default: true })
class Memo {
  @PrimaryKey() id: number;
  @Property() @SearchField() text: string;
  @Property({ nullable: true }) @SearchField() tenant?: number;
  @Property({ nullable: true }) @SearchField({ tokenize: false }) label?: string;
  @Property({ nullable: true }) @SearchField() pinned?: boolean;
  @Property({ nullable: true }) @SearchField() deletedAt?: Date;
  @Property() @SearchField({ type: 'number', value: memo => -memo.size }) size: number;
  @ManyToOne(() => Team, { nullable: true }) @SearchField() team?: Team;
}

async function openMemos(options) {
  const random = createRandom(3);
  const app = await openOrm([Team, Memo], options);
  const em = app.orm.em.fork();
  await em.insertMany(Team, [{ id: 1 }, { id: 2 }]);
  const memos = random.list(80, i => ({
    id: i + 1,
    text: 'memo',
    tenant: random.pick([null, -1, 0, 2, 10]),
    label: random.pick([null, '', 'a', 'A', 'a ', 'á']),
    pinned: random.pick([null, true, false]),
    deletedAt: random.chance(0.2) ? new Date() : null,
    size: random.int(3),
    team: random.pick([null, 1, 2]),
  }));
  await em.insertMany(Memo, memos);
  await app.service.sync();
  return app;
}

/** Checks a search against `em.find`, and tells whether it read the table. */
async function readsTable(app, make) {
  const rows = await app.orm.em.fork().find(Memo, make(), { orderBy: { id: 'asc' } });
  const queries = await app.queriesOf(async () => {
    const { hits } = await app.searcher().search(Memo, 'memo', { where: make(), limit: 99, hydrate: false });
    expect([String(make), hits.map(hit => hit.key)]).toEqual([String(make), rows.map(row => row.id)]);
  });
  return queries.some(query => /from [`"]memo/.test(query));
}

test('with triggers, the index answers what it can answer exactly, and the database the rest', async () => {
  const app = await openMemos({ search: { triggers: true } });
  const exact = [
    () => ({}),
    () => ({ tenant: 2 }),
    () => ({ tenant: null }),
    () => ({ tenant: { $ne: 2 } }),
    () => ({ tenant: { $nin: [0, 2] } }),
    () => ({ tenant: { $gt: -1, $lte: 10 } }),
    () => ({ pinned: false }),
    () => ({ $or: [{ pinned: { $ne: true } }, { tenant: [0, 10], label: { $ne: null } }] }),
  ];
  const exceptOnMysql = [
    () => ({ label: 'a' }),
    () => ({ label: '' }),
    () => ({ label: { $nin: ['A', 'á'] } }),
    () => ({ team: 1 }),
    () => ({ team: null }),
  ];
  const inDoubt = [
    () => ({ size: 1 }),
    () => ({ text: 'MEMO' }),
    () => ({ label: { $gt: 'A' } }),
    () => ({ label: { $like: 'a%' } }),
    () => ({ tenant: { $nin: [2, null] } }),
    () => ({ tenant: { $in: [] } }),
    () => ({ $not: { tenant: 2 } }),
    () => ({ tenant: 2, [raw('size + 1')]: 2 }),
  ];
  for (const make of [...exact, ...exceptOnMysql, ...inDoubt]) {
    const expected = inDoubt.includes(make) || (dialect === 'mysql' && exceptOnMysql.includes(make));
    expect([String(make), await readsTable(app, make)]).toEqual([String(make), expected]);
  }
});

test.each([{ triggers: true }, { triggers: false }, { triggers: true, consistency: 'eventual' }])(
  'a row that a native update hides is hidden at once: %j',
  async search => {
    const app = await openMemos({ search });
    await app.orm.em.fork().nativeUpdate(Memo, { tenant: 2, id: { $lt: 40 } }, { tenant: 10 });
    await readsTable(app, () => ({ tenant: 2 }));
  },
);

test('triggers that are configured but missing are not relied on', async () => {
  const database = newDatabase();
  await openMemos({ database });
  const app = await openOrm([Team, Memo], { database, schema: false, search: { triggers: true } });
  await app.service.sync();
  await app.orm.em.fork().nativeUpdate(Memo, { tenant: 2 }, { deletedAt: new Date() });
  expect(await readsTable(app, () => ({ tenant: 2 }))).toBe(true);
});
