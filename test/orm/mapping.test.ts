import { describe, expect, test } from '@jest/globals';
import { BigIntType, EntitySchema, Type } from '@mikro-orm/core';
import { Entity, Enum, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { defineSearchable, q, Searchable, SearchField } from '../../src/index.js';
import { dialect, openOrm } from '../support/orm.js';

function thing(definition, properties = {}) {
  const Thing = new EntitySchema({
    name: 'Thing',
    properties: { id: { type: 'number', primary: true }, title: { type: 'string', default: '' }, ...properties },
  });
  defineSearchable(Thing, definition);
  return Thing;
}

@Entity()
@Searchable({ except: ['notes'] })
class Product {
  @PrimaryKey() id: number;
  @Property() title: string;
  @Property() notes: string;
  @Property({ hidden: true }) password: string;
  @Property({ type: 'decimal', precision: 10, scale: 2 }) price: string;
  @Property() inStock: boolean;
  @Property() addedAt: Date;
  @Property({ type: 'date' }) day: string;
  @Property({ type: 'string[]' }) tags: string[];
  @Property({ type: 'uuid' }) serial: string;
  @Enum({ items: ['brand new', 'used'] }) state: string;
  @Property({ nullable: true }) remark?: string;
  @Property({ type: 'json' }) extra: object;
}

test('without @SearchField, scalars are indexed by their types, but not keys, hidden or excepted ones', async () => {
  const app = await openOrm([Product]);
  const serial = '0b5c9a1e-7d0f-4c55-9a34-5f1b6c2d7e88';
  const addedAt = new Date('2024-03-05T10:00:00Z');
  await app.save(em =>
    em.create(Product, {
      ...{ title: 'Oak table', notes: 'scratched', password: 'hunter2', price: '19.50', inStock: true, addedAt },
      ...{ day: '2024-03-05', tags: ['dining room', 'wood'], serial, state: 'brand new', extra: { a: 'deep' } },
    }),
  );
  const finds = async query => (await app.keys(Product, query)).length === 1;
  const terms = { price: 19.5, inStock: true, addedAt, day: '2024-03-05', serial, state: 'brand new' };
  for (const [field, value] of Object.entries(terms))
    expect([field, await finds(q.term(field, value))]).toEqual([field, true]);
  for (const query of ['oak', 'wood', '"dining room"']) expect([query, await finds(query)]).toEqual([query, true]);
  for (const query of ['scratched', 'hunter2', 'password:hunter2', 'brand', 'deep', '"room wood"', 'price:195']) {
    expect([query, await finds(query)]).toEqual([query, false]);
  }
  await expect(finds(q.term('id', 1))).rejects.toMatchObject({ code: 'UNKNOWN_FIELD' });
});

@Entity()
@Searchable({ when: article => article.published })
class Article {
  @PrimaryKey() id: number;
  @Property() published: boolean = true;
  @Property() @SearchField({ analyzer: 'english' }) @SearchField({ name: 'exact', tokenize: false }) title: string;
  @Property({ type: 'text' }) @SearchField({ index: false, store: 'compressed' }) body: string;
  @Property() @SearchField({ store: true }) writtenAt: Date;
  @Property({ hidden: true }) @SearchField({ value: article => article.author.split('@')[0] }) author: string;

  @SearchField({ store: true })
  get size(): number {
    return this.body.length;
  }
}

test('fields can be renamed, repeated, computed and stored, and `when` follows the row', async () => {
  const app = await openOrm([Article]);
  const [body, writtenAt] = ['long text '.repeat(500), new Date('2020-01-02T03:04:05Z')];
  await app.save(em => em.create(Article, { title: 'Running Dogs', body, writtenAt, author: 'ann@example.com' }));
  for (const query of ['run', q.term('exact', 'Running Dogs'), 'ann', 'size:5000']) {
    expect(await app.keys(Article, query)).toEqual([1]);
  }
  for (const query of ['long', 'example', q.term('exact', 'running dogs')])
    expect(await app.keys(Article, query)).toEqual([]);
  const [{ stored }] = (await app.searcher().search(Article, 'dog')).hits;
  expect(stored).toEqual({ body, writtenAt, size: 5000 });

  for (const published of [false, true]) {
    await app.save(async em => ((await em.findOneOrFail(Article, 1)).published = published));
    expect(await app.keys(Article, '')).toEqual(published ? [1] : []);
  }
});

test('`only` names the properties to index', async () => {
  const Thing = thing({ only: ['other'] }, { other: { type: 'string' } });
  const app = await openOrm([Thing]);
  await app.save(em => em.create(Thing, { title: 'left', other: 'right' }));
  expect([await app.keys(Thing, 'left'), await app.keys(Thing, 'right')]).toEqual([[], [1]]);
});

test.each([
  [{ fields: { title: { analyzer: 'englsh' } } }, /Thing\.title.*unknown analyzer 'englsh'. Did you mean 'english'/],
  [{ fields: { titel: {} } }, /Thing has no property 'titel'.*Did you mean 'title'/],
  [{ only: ['titel'] }, /Thing has no property 'titel', which 'only' names/],
  [{ except: ['title'] }, /Thing has no search field/],
  [
    { fields: { title: { index: false } } },
    /Thing\.title is neither indexed nor stored. Set index: true or store: true/,
  ],
  [{ fields: { title: { bost: 2 } } }, /Thing\.title has the unknown option 'bost'. Did you mean 'boost'/],
  [{ fields: { title: { boost: -1 } } }, /Thing\.title has boost: -1/],
  [{ fields: { title: { type: 'txt' } } }, /Thing\.title has the unknown type 'txt'/],
  [{ fields: { title: { tokenize: false, analyzer: 'english' } } }, /Thing\.title is a keyword field/],
  [{ fields: { title: [{}, {}] } }, /Thing\.title repeats the field 'title'/],
  [{ fields: { title: { value: async () => 'x' } } }, /Thing\.title has value: a function.*not async/],
  [{ embedded: { title: {} } }, /Thing\.title is not a relation/],
])('the wrong mapping %j fails at start', async (definition, message) => {
  const start = openOrm([thing(definition)], { connect: false });
  await expect(start).rejects.toMatchObject({ name: 'SearchError', message: expect.stringMatching(message) });
});

test('two ORMs with classes of the same name keep apart', async () => {
  const [Stemmed, Plain] = [thing({ analyzer: 'english' }), thing({})];
  const [a, b] = [await openOrm([Stemmed]), await openOrm([Plain])];
  await a.save(em => em.create(Stemmed, { title: 'loved' }));
  await b.save(em => em.create(Plain, { title: 'loved' }));
  expect([await a.keys(Stemmed, 'loving'), await b.keys(Plain, 'loving')]).toEqual([[1], []]);
});

class BinaryId extends Type {
  convertToDatabaseValue = value => (typeof value === 'string' ? Buffer.from(value, 'hex') : value);
  convertToJSValue = value => (typeof value === 'string' ? value : Buffer.from(value).toString('hex'));
  getColumnType = () => ({ postgresql: 'bytea', mysql: 'varbinary(16)' })[dialect] ?? 'blob';
}

describe('primary keys', () => {
  const big = dialect === 'sqlite' ? 2n ** 53n - 2n : 2n ** 62n;
  const kinds = {
    string: [{ id: { type: 'string' } }, ['a"b', "c'd?", 'e\u0001f~~~', '', '007', '😀']],
    uuid: [{ id: { type: 'uuid' } }, ['0b5c9a1e-7d0f-4c55-9a34-5f1b6c2d7e88', 'ffffffff-7d0f-4c55-9a34-5f1b6c2d7e88']],
    bigint: [
      { id: { type: new BigIntType('bigint'), autoincrement: false, unsigned: false } },
      [-5n, 2n, big, big + 1n],
    ],
    date: [{ id: { type: 'Date' } }, [new Date('2001-02-03T04:05:06Z'), new Date('2024-01-01T00:00:00Z')]],
    binary: [{ id: { type: new BinaryId() } }, ['00ff10', 'abcdef']],
    composite: [
      { id: { type: 'string' }, part: { type: 'number' } },
      [
        ['a', 2],
        ['a', 10],
        ['a,2', 1],
        ['b', 1],
      ],
    ],
  };

  test.each(Object.keys(kinds))('%s keys lead to the right entity', async kind => {
    const [columns, keys] = kinds[kind];
    const Thing = thing(
      {},
      Object.fromEntries(Object.entries(columns).map(([name, type]) => [name, { ...type, primary: true }])),
    );
    const app = await openOrm([Thing]);
    await app.service.sync();
    await app.save(em =>
      keys.map((key, i) =>
        em.create(Thing, { id: [key].flat()[0], ...(kind === 'composite' && { part: key[1] }), title: `w${i}` }),
      ),
    );

    for (const rebuilt of [false, true]) {
      if (rebuilt) await app.service.reindex();
      for (const [i, key] of keys.entries()) {
        const { total, hits } = await app.searcher().search(Thing, `w${i}`);
        expect([total, hits[0]?.key, hits[0]?.entity.title]).toEqual([1, key, `w${i}`]);
      }
    }
    await app.save(async em => em.remove(await em.find(Thing, { title: 'w1' })));
    expect(await app.keys(Thing, '')).toHaveLength(keys.length - 1);
    expect(app.errors).toEqual([]);
  });

  test('index takes one composite key as a hit gives it, or a list of them', async () => {
    const Thing = thing({}, { id: { type: 'string', primary: true }, part: { type: 'number', primary: true } });
    const app = await openOrm([Thing]);
    await app.save(em => em.create(Thing, { id: 'a', part: 2, title: 'old' }));
    const [key] = await app.keys(Thing, 'old');
    for (const [title, keys] of Object.entries({ one: key, list: [key] })) {
      await app.orm.em.fork().nativeUpdate(Thing, {}, { title });
      await app.service.index(Thing, keys);
      expect(await app.keys(Thing, title)).toEqual([key]);
    }
  });

  test('a page of 1,200 composite keys loads', async () => {
    const Thing = thing({}, { id: { type: 'string', primary: true }, part: { type: 'number', primary: true } });
    const app = await openOrm([Thing]);
    await app.save(em => Array.from({ length: 1200 }, (_, part) => em.create(Thing, { id: `k${part % 3}`, part })));
    await app.service.reindex();
    expect((await app.searcher().search(Thing, '', { limit: 2000 })).results).toHaveLength(1200);
  });
});
