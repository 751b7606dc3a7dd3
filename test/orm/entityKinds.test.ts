import { expect, test } from '@jest/globals';
import { defineEntity, EntitySchema, Type } from '@mikro-orm/core';
import { Embeddable, Embedded, Entity, Formula, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { defineSearchable, q, Searchable, SearchEmbedded, SearchField } from '../../src/index.js';
import { dialect, openOrm, ormMajor } from '../support/orm.js';

@Embeddable()
class Address {
  @Property() city: string;
  @Property() street: string;
  @Property({ hidden: true }) doorCode: string = 'sesame';
}

class Money {
  constructor(readonly cents: number) {}
}

class MoneyType extends Type {
  convertToDatabaseValue = value => (value instanceof Money ? value.cents : value);
  convertToJSValue = value => (value instanceof Money ? value : new Money(value));
  getColumnType = () => 'int';
}

@Entity()
@Searchable()
class Venue {
  @PrimaryKey() id: number;
  @Property() name: string;
  @Property({ type: 'text', lazy: true }) @SearchField() history: string;
  @Formula(table => `lower(${table}.name)`, { type: 'string' }) @SearchField({ tokenize: false }) slug: string;
  @Property({ type: MoneyType }) @SearchField() price: Money;
  @Embedded(() => Address) @SearchEmbedded() address: Address;
  @Embedded(() => Address, { array: true }) @SearchEmbedded({ fields: ['city'] }) branches: Address[] = [];
}

test('embeddables, lazy properties, formulas and custom types are indexed and followed', async () => {
  const app = await openOrm([Venue, Address]);
  await app.service.sync();
  await app.save(em =>
    em.create(Venue, {
      ...{ name: 'The Globe', history: 'burned down', price: new Money(1250) },
      ...{ address: { city: 'London', street: 'Bankside' }, branches: [{ city: 'Leeds', street: 'Briggate' }] },
    }),
  );
  for (const query of [
    'burned',
    q.term('slug', 'the globe'),
    'price:1250',
    'address.city:london',
    'bankside',
    'leeds',
  ]) {
    expect([query, await app.keys(Venue, query)]).toEqual([query, [1]]);
  }
  expect(await app.keys(Venue, 'sesame briggate')).toEqual([]);

  const changes = [
    [venue => (venue.name = 'The Rose'), q.term('slug', 'the rose')],
    [venue => (venue.address.city = 'York'), 'york'],
    [venue => (venue.branches[0].city = 'Bath'), '+bath +burned'],
  ];
  for (const [change, query] of changes) {
    await app.save(async em => change(await em.findOneOrFail(Venue, 1)));
    expect(await app.keys(Venue, query)).toEqual([1]);
  }
  expect(app.errors).toEqual([]);
});

function defineAnimals(inheritance) {
  @Entity(inheritance)
  @Searchable()
  class Animal {
    @PrimaryKey() id: number;
    @Property() @SearchField() name: string;
  }

  @Entity()
  class Dog extends Animal {
    @Property({ nullable: true }) @SearchField() trick: string;
  }

  @Entity()
  @Searchable()
  class Keeper {
    @PrimaryKey() id: number;
    @ManyToOne(() => Animal, { ref: true }) @SearchEmbedded({ fields: ['name'] }) ward: object;
  }

  return { Animal, Dog, Keeper };
}

const INHERITANCE = [{ discriminatorColumn: 'kind' }, ...(ormMajor >= 7 ? [{ inheritance: 'tpt' }] : [])];

test.each(INHERITANCE)('a root finds its subclasses, and a subclass only its own rows (%j)', async inheritance => {
  const { Animal, Dog, Keeper } = defineAnimals(inheritance);
  const app = await openOrm([Animal, Dog, Keeper]);
  await app.service.sync();
  await app.save(em => {
    em.create(Animal, { id: 1, name: 'Rex' });
    em.create(Keeper, { id: 1, ward: em.create(Dog, { id: 2, name: 'Rex', trick: 'fetch' }) });
  });
  expect([await app.keys(Animal, 'rex'), await app.keys(Dog, 'rex'), await app.keys(Keeper, 'rex')]).toEqual([
    [1, 2],
    [2],
    [1],
  ]);
  await app.save(async em => ((await em.findOneOrFail(Dog, 2)).trick = 'roll'));
  expect((await app.searcher().search(Animal, 'roll')).results).toEqual([expect.any(Dog)]);
  await app.save(async em => ((await em.findOneOrFail(Dog, 2)).name = 'Fido'));
  expect([await app.keys(Dog, '+fido +roll'), await app.keys(Keeper, 'fido')]).toEqual([[2], [1]]);
  await app.service.reindex();
  expect([await app.keys(Dog, ''), app.errors]).toEqual([[2], []]);
});

test('defineEntity works, with fields from a base class', async () => {
  const Base = defineEntity({
    name: 'Base',
    abstract: true,
    properties: p => ({ id: p.integer().primary(), title: p.string() }),
  });
  const Page = defineEntity({ name: 'Page', extends: Base, properties: p => ({ body: p.text(), rank: p.integer() }) });
  defineSearchable(Page, { fields: { title: {}, rank: {} } });
  const app = await openOrm([Base, Page]);
  await app.save(em => em.create(Page, { title: 'Welcome', body: 'unseen', rank: 3 }));
  expect([await app.keys(Page, '+welcome +rank:3'), await app.keys(Page, 'unseen')]).toEqual([[1], []]);
  expect((await app.searcher().search(Page, 'welcome')).results[0].body).toBe('unseen');
});

test('decorators work on a class that an EntitySchema maps', async () => {
  @Searchable()
  class Memo {
    id: number;
    @SearchField() text: string;
  }
  const schema = new EntitySchema({
    class: Memo,
    properties: { id: { type: 'number', primary: true }, text: { type: 'string' } },
  });
  const app = await openOrm([schema]);
  await app.save(em => em.create(Memo, { text: 'remember' }));
  expect([await app.keys(Memo, 'remember'), await app.keys(schema, 'remember')]).toEqual([[1], [1]]);
});

test('a schema without a class is told from others, known to the ORM or not', async () => {
  const define = name => new EntitySchema({ name, properties: { id: { type: 'number', primary: true } } });
  const [Plain, Found, Stranger] = ['Plain', 'Found', 'Stranger'].map(define);
  defineSearchable(Found, { fields: { id: {} } });
  const app = await openOrm([Plain, Found]);
  await app.orm.em.fork().insert(Found, { id: 1 });
  await app.service.index(Found, [1]);
  expect([await app.keys(Found, ''), await app.keys('Found', '')]).toEqual([[1], [1]]);
  await expect(app.keys(Plain, '')).rejects.toThrow(/^Plain is not a searchable/);
  await expect(app.service.index(Stranger, [1])).rejects.toThrow(/^Stranger is not a searchable/);
  await expect(app.service.index({}, [1])).rejects.toMatchObject({ code: 'NOT_SEARCHABLE' });
});

if (dialect === 'postgresql') {
  test('two tenant schemas with the same id keep apart, and both follow a shared table', async () => {
    const id = { type: 'number', primary: true };
    const Plan = new EntitySchema({ name: 'Plan', schema: 'public', properties: { id, name: { type: 'string' } } });
    const Ticket = new EntitySchema({
      name: 'Ticket',
      schema: '*',
      properties: { id, title: { type: 'string' }, plan: { kind: 'm:1', entity: () => Plan } },
    });
    defineSearchable(Ticket, { embedded: { plan: { fields: ['name'] } } });
    const app = await openOrm([Plan, Ticket]);
    await app.save(em => em.create(Plan, { id: 1, name: 'basic' }));
    await app.service.sync();
    expect((await app.service.stats()).indexes).toEqual([]);
    const tenants = ['north', 'south'];
    for (const schema of tenants) {
      await app.orm.schema.update({ schema });
      await app.service.sync({ schema });
      const em = app.orm.em.fork({ schema });
      await em.persist(em.create(Ticket, { id: 1, title: schema, plan: 1 })).flush();
    }
    await app.save(async em => ((await em.findOneOrFail(Plan, 1)).name = 'premium'));
    for (const schema of tenants) {
      const { total, results } = await app.searcher().search(Ticket, 'north south +premium', { schema });
      expect([total, results[0].title]).toEqual([1, schema]);
      expect(await app.keys(Ticket, 'north', app.orm.em.fork({ schema }))).toEqual(schema === 'north' ? [1] : []);
    }
    const north = app.orm.em.fork({ schema: 'north' });
    await north.remove(north.getReference(Ticket, 1)).flush();
    expect([
      await app.keys(Ticket, '', north),
      await app.keys(Ticket, '', app.orm.em.fork({ schema: 'south' })),
    ]).toEqual([[], [1]]);
  });
}
