import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { BigIntType, Collection, EntitySchema, raw, Type } from '@mikro-orm/core';
import { Entity, Filter, ManyToOne, OneToMany, OnLoad, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { defineSearchable, Searchable, SearchField } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { dialect, openOrm, ormMajor } from '../support/orm.js';
import { createRandom } from '../support/random.js';

let loads = 0;

@Entity()
@Filter({ name: 'open', cond: { closed: false }, default: true })
class Project {
  @PrimaryKey() id: number;
  @Property() closed: boolean = false;
}

@Entity()
@Searchable()
@Filter({ name: 'alive', cond: { deletedAt: null }, default: true })
@Filter({ name: 'tenant', cond: ({ id }) => ({ tenant: id }) })
class Task {
  @PrimaryKey() id: number;
  @Property() @SearchField({ store: true }) title: string;
  @Property() @SearchField({ tokenize: false }) label: string = 'none';
  @Property() @SearchField() tenant: number = 1;
  @Property() rank: number = 0;
  @Property({ nullable: true }) deletedAt?: Date;
  @ManyToOne(() => Project) project: Project;
  @ManyToOne(() => Project, { nullable: true }) origin?: Project;
  @OneToMany(() => Step, step => step.task) steps = new Collection<Step>(this);

  @OnLoad() countLoad() {
    loads++;
  }
}

@Entity()
@Searchable()
class Step {
  @ManyToOne(() => Task, { primary: true }) task: Task;
  @PrimaryKey() position: number;
  @Property() @SearchField() text: string;
}

const ids = rows => rows.map(row => row.id);
const addFilter = (em, name, cond, entity) =>
  ormMajor === 6 ? em.addFilter(name, cond, entity) : em.addFilter({ name, cond, entity });

async function openTasks(tasks, options) {
  const app = await openOrm([Project, Task, Step], options);
  const em = app.orm.em.fork();
  await em.insertMany(
    Project,
    [1, 2, 3].map(id => ({ id, closed: id === 3 })),
  );
  const defaults = { title: 'report', label: 'none', tenant: 1, rank: 0, project: 1, origin: null, deletedAt: null };
  await em.insertMany(
    Task,
    tasks.map((task, i) => ({ id: i + 1, ...defaults, ...task })),
  );
  return app;
}

test('a where on a column that is not indexed gives a full page and its own total', async () => {
  const app = await openOrm([Item]);
  await app.save(em => {
    for (let id = 1; id <= 10; id++) em.create(Item, { id, subject: 'report', views: id % 2 });
  });
  const { total, results, cursor } = await app.searcher().search(Item, 'report', { where: { views: 0 }, limit: 5 });
  expect([total, ids(results), cursor]).toEqual([5, [2, 4, 6, 8, 10], undefined]);
});

test('a default filter hides rows from hits, totals, facets and stored values', async () => {
  const app = await openTasks([{ label: 'a' }, { label: 'secret', title: 'report secret', deletedAt: new Date() }]);
  const options = { facets: ['label'], facetStats: ['tenant'] };
  for (const hydrate of [true, false]) {
    const result = await app.searcher().search(Task, 'report', { ...options, hydrate });
    expect(result).toMatchObject({ total: 1, hits: [{ key: 1 }], facetStats: { tenant: { count: 1 } } });
    expect(result.facets).toEqual({ label: [{ value: 'a', count: 1 }] });
  }
  expect(await app.searcher().count(Task, 'secret')).toBe(0);
  expect(await app.searcher().count(Task, 'secret', { filters: false })).toBe(1);
  expect((await app.searcher().search(Task, 'secret', { filters: { alive: false } })).results).toHaveLength(1);
});

test('two tenants see nothing of each other, however the filter is set', async () => {
  const tasks = [1, 2, 1, 2].map(tenant => ({ tenant, label: `t${tenant}` }));
  const app = await openTasks(tasks);
  const added = app.orm.em.fork();
  addFilter(added, 'mine', async args => ({ tenant: args.id }), Task);
  added.setFilterParams('mine', { id: 2 });
  const named = app.orm.em.fork();
  named.setFilterParams('tenant', { id: 2 });
  const configured = await openTasks(tasks, { filters: { second: { cond: { tenant: 2 }, entity: ['Task'] } } });
  for (const [service, options] of [
    [app.searcher(added), {}],
    [app.searcher(named), { filters: ['tenant'] }],
    [app.searcher(), { filters: { tenant: { id: 2 } } }],
    [configured.searcher(), {}],
  ]) {
    const result = await service.search(Task, '', {
      ...options,
      hydrate: false,
      facets: { label: { selected: ['t1'] } },
    });
    expect(result).toMatchObject({ total: 0, hits: [], facets: { label: [{ value: 't2', count: 2 }] } });
    expect(ids((await service.search(Task, 'report', options)).results)).toEqual([2, 4]);
    expect(await service.count(Task, 'report', options)).toBe(2);
  }
  await expect(app.searcher().count(Task, '', { filters: ['tenant'] })).rejects.toThrow("filter 'tenant'");
});

test('conditions agree with em.find on random rows, from either side', async () => {
  const random = createRandom(1);
  const tasks = random.list(800, () => ({
    title: random.chance(0.1) ? 'report rare' : 'report',
    tenant: random.int(4),
    rank: random.int(100),
    project: random.skewed([1, 1, 2, 3]),
    origin: random.pick([null, 1, 3]),
    deletedAt: random.chance(0.05) ? new Date() : null,
  }));
  const app = await openTasks(tasks);
  const steps = random.list(300, i => ({ task: 1 + (i >> 1), position: i % 2, text: random.pick(['cut', 'sew']) }));
  await app.orm.em.fork().insertMany(Step, steps);
  const cases = [
    () => ({}),
    () => ({ filters: false }),
    () => ({ filters: { alive: false } }),
    () => ({ filters: { open: false } }),
    () => ({ populate: ['project', 'origin', 'steps'] }),
    () => ({ where: { rank: { $lt: 3 } } }),
    () => ({ where: { $or: [{ rank: 5 }, { tenant: { $ne: 1 } }] }, filters: { tenant: { id: 2 } } }),
    () => ({ where: { project: { closed: true } }, filters: false }),
    () => ({ where: { origin: { closed: true } } }),
    () => ({ where: { steps: { text: 'cut' } } }),
    () => ({ where: { steps: { $none: { text: 'cut' } } } }),
    () => ({ where: { id: { $gt: 700 } } }),
    () => ({ where: [3, 4, 5, 6] }),
    () => ({ where: [{ rank: 1 }, { rank: 2 }] }),
    () => ({ where: 7 }),
    () => ({ where: { [raw('tenant + 1')]: 2 } }),
  ];
  for (const make of cases) {
    const { where = {}, ...options } = make();
    const rows = await app.orm.em.fork().find(Task, where, { ...options, orderBy: { id: 'asc' } });
    for (const word of ['report', 'rare']) {
      const expected = ids(rows.filter(row => row.title.includes(word)));
      const search = more => app.searcher().search(Task, word, { ...make(), orderBy: { id: 'asc' }, ...more });
      const { hits } = await search({ limit: 1000, hydrate: false });
      expect([String(make), hits.map(hit => hit.key)]).toEqual([String(make), expected]);
      const { total, results } = await search({});
      expect([total, ids(results)]).toEqual([expected.length, expected.slice(0, 10)]);
      expect(ids((await search({ total: false, offset: 2 })).results)).toEqual(expected.slice(2, 12));
    }
  }
  // A composite key that holds a filtered relation, and a filter two relations away.
  for (const options of [{}, { populate: ['task'] }, { populate: ['task.project'] }]) {
    const expected = await app.orm.em.fork().find(Step, { text: 'cut' }, { ...options });
    const { total, results } = await app.searcher().search(Step, 'cut', { ...options, limit: 1 });
    expect([total, results.length]).toEqual([expected.length, 1]);
  }
});

test('checking conditions makes no entity', async () => {
  const app = await openTasks([{}, {}, { rank: 1 }]);
  await app.service.sync();
  const em = app.orm.em.fork();
  loads = 0;
  expect(await app.searcher(em).count(Task, 'report', { where: { rank: 0 } })).toBe(2);
  expect([loads, em.getUnitOfWork().getIdentityMap().values()]).toEqual([0, []]);
});

test('conditions see the writes of the transaction, and pending inserts', async () => {
  const app = await openTasks([{}, {}]);
  await app.orm.em.fork().transactional(async em => {
    await em.nativeUpdate(Task, 1, { deletedAt: new Date() });
    em.create(Task, { id: 3, title: 'report', project: 1 });
    expect(await app.keys(Task, 'report', em)).toEqual([2, 3]);
  });
});

test('a filter that is off costs no query', async () => {
  const app = await openTasks([{}]);
  await app.service.sync();
  const queries = await app.queriesOf(() => app.searcher().search(Task, 'report', { filters: false }));
  expect(queries.filter(query => !query.includes('search_'))).toHaveLength(1);
});

test.each([{}, { where: { views: 0 } }])('rows deleted unseen leave a full page, and heal: %j', async options => {
  const app = await openOrm([Item]);
  await addItems(app, ...Array(20).fill('report'));
  await app.service.sync();
  await app.orm.em.fork().nativeDelete(Item, [1, 3, 19]);
  const { total, results } = await app.searcher().search(Item, 'report', { ...options, limit: 4 });
  expect([total, ids(results)]).toEqual([17, [2, 4, 5, 6]]);
  expect(await app.keys(Item, 'report')).toHaveLength(17);
});

test('a row that stops passing just before it is loaded is replaced', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'report', 'report', 'report');
  const em = app.orm.em.fork();
  const find = em.find.bind(em);
  em.find = async (...args) => {
    await app.orm.em.fork().nativeUpdate(Item, 1, { views: 1 });
    return find(...args);
  };
  const { total, results } = await app.searcher(em).search(Item, 'report', { where: { views: 0 }, limit: 2 });
  expect([total, ids(results)]).toEqual([2, [2, 3]]);
});

test('a search ends even if no row can ever be loaded', async () => {
  const app = await openOrm([Item]);
  await addItems(app, ...Array(40).fill('report'));
  const em = app.orm.em.fork();
  em.find = async () => [];
  expect((await app.searcher(em).search(Item, 'report', { limit: 1 })).hits).toEqual([]);
});

class PrefixedType extends Type {
  convertToDatabaseValue = value => value && `db:${value}`;
  convertToJSValue = value => value?.slice(3);
  getColumnType = () => 'varchar(40)';
}

function schemaOf(properties, options) {
  const schema = new EntitySchema({ name: 'Row', properties: { text: { type: 'string' }, ...properties }, ...options });
  defineSearchable(schema, { only: ['text'] });
  return schema;
}

test.each([
  ['uuid', { type: 'uuid' }, n => `00000000-0000-4000-8000-00000000000${n}`],
  ['bigint', { type: new BigIntType('bigint'), autoincrement: false }, n => BigInt(n) * 10n ** 12n],
  ['date', { type: 'Date' }, n => new Date(Date.UTC(2024, n))],
  ['custom', { type: new PrefixedType() }, n => `key${n}`],
])('conditions work with a %s key, and a custom type in them is converted once', async (_, id, keyOf) => {
  const Row = schemaOf({ id: { ...id, primary: true }, code: { type: new PrefixedType() } });
  const app = await openOrm([Row]);
  await app.save(em => [1, 2, 3].map(n => em.create(Row, { id: keyOf(n), text: 'report', code: n === 2 ? 'a' : 'b' })));
  const where = { code: { $in: ['a'] } };
  const { total, results } = await app.searcher().search(Row, 'report', { where });
  expect([total, ids(results).map(String), where]).toEqual([1, [String(keyOf(2))], { code: { $in: ['a'] } }]);
});

test('a condition is checked in the schema that is searched', async () => {
  // Only PostgreSQL has schemas within a database; elsewhere this covers an entity manager without one.
  const schemas = dialect === 'postgresql' ? ['north', 'south'] : [undefined];
  const Row = schemaOf(
    { id: { type: 'number', primary: true }, rank: { type: 'number' } },
    { schema: schemas[0] && '*' },
  );
  const app = await openOrm([Row]);
  for (const [rank, schema] of schemas.entries()) {
    await app.orm.schema.update({ schema });
    const em = app.orm.em.fork({ schema });
    await em.persist(em.create(Row, { id: 1, text: 'report', rank })).flush();
  }
  for (const [rank, schema] of schemas.entries()) {
    expect(await app.searcher().count(Row, 'report', { schema, where: { rank } })).toBe(1);
    expect(await app.searcher(app.orm.em.fork({ schema })).count(Row, 'report', { where: { rank: 1 - rank } })).toBe(0);
  }
});
