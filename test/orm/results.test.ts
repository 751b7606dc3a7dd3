import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/decorators/legacy';
import { q, Searchable, SearchEmbedded, SearchField } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { gate, openOrm } from '../support/orm.js';
import { createRandom } from '../support/random.js';

@Entity()
class Maker {
  @PrimaryKey() id: number;
  @Property() @SearchField({ sortable: true }) name: string;
}

@Entity({ discriminatorColumn: 'kind' })
@Searchable({ analyzer: 'english' })
class Product {
  @PrimaryKey() id: number;
  @Property() @SearchField({ boost: 2 }) subject: string;
  @Property({ nullable: true }) @SearchField({ tokenize: false }) color?: string;
  @Property({ nullable: true }) @SearchField() price?: number;
  @Property() stock: number = 0;
  @ManyToOne(() => Maker, { nullable: true }) @SearchEmbedded() maker?: Maker;
}

@Entity()
@Searchable({ analyzer: 'english' })
class Gadget extends Product {}

const ENTITIES = [Item, Maker, Product, Gadget];
const ids = rows => rows.map(row => row.id);
const names = ({ hits }) => hits.map(hit => `${hit.entityName} ${hit.key}`);

test('sorts, facets and statistics under a condition agree with SQL on random rows', async () => {
  const random = createRandom(2);
  const app = await openOrm(ENTITIES);
  await app.save(em => {
    for (let id = 1; id <= 200; id++) {
      const subject = random.pick(['lamp', 'desk']);
      const color = random.skewed(['red', 'green', null, 'blue']);
      em.create(Product, {
        id,
        subject,
        color,
        price: random.chance(0.1) ? null : random.int(30),
        stock: random.int(5),
      });
    }
  });
  for (const stock of [0, 2, 4]) {
    const from = `from product where subject = 'lamp' and stock >= ${stock}`;
    const options = { where: { stock: { $gte: stock } }, orderBy: { color: 'asc', price: 'desc' }, limit: 25 };
    const found = [];
    let page;
    do {
      page = await app
        .searcher()
        .search(Product, 'lamp', { ...options, after: page?.cursor, facets: ['color'], facetStats: ['price'] });
      found.push(...ids(page.results));
    } while (page.cursor);
    expect(found).toEqual(
      ids(await app.sql(`select id ${from} order by color is null, color, price is null, price desc, id`)),
    );
    const colors = await app.sql(
      `select color, count(*) as n ${from} and color is not null group by color order by n desc, color`,
    );
    expect(page.facets.color).toEqual(colors.map(({ color, n }) => ({ value: color, count: Number(n) })));
    const [stats] = await app.sql(
      `select count(price) as n, min(price) as low, max(price) as high, sum(price) as total ${from}`,
    );
    const [count, min, max, sum] = Object.values(stats).map(Number);
    expect(page.facetStats.price).toEqual({ count, min, max, sum, average: sum / count });
  }
});

test('an order may name the primary key, and nest', async () => {
  const app = await openOrm(ENTITIES);
  await app.save(em => {
    for (const [id, name] of [
      [2, 'Zeiss'],
      [9, 'acme'],
      [10, 'Öko'],
    ])
      em.create(Product, { id, subject: 'lamp', maker: { name } });
  });
  const order = async orderBy => ids((await app.searcher().search(Product, 'lamp', { orderBy })).results);
  expect(await order({ id: 'desc' })).toEqual([10, 9, 2]);
  expect(await order({ maker: { name: 'asc' } })).toEqual([9, 10, 2]);
  expect(await order([{ 'maker.name': 'desc' }])).toEqual([2, 10, 9]);
});

async function openShop() {
  const app = await openOrm(ENTITIES);
  await addItems(app, 'lamp', 'lamp with a long cable', ...Array(20).fill('desk'));
  await app.save(em => {
    em.create(Product, { id: 1, subject: 'lamp', color: 'red', price: 5, maker: { name: 'Acme' } });
    em.create(Gadget, { id: 2, subject: 'lamp shade', price: 3 });
  });
  return app;
}

test('several entities share one ranking, in which equal texts score the same', async () => {
  const app = await openShop();
  const result = await app.searcher().search([Item, Product], 'lamp', { populate: ['maker'] });
  expect(names(result)).toEqual(['Item 1', 'Product 1', 'Product 2', 'Item 2']);
  expect(result.hits[0].score).toBe(result.hits[1].score);
  expect(result.results.map(entity => entity.constructor)).toEqual([Item, Product, Gadget, Item]);
  expect(result.results[1].maker.name).toBe('Acme');
  const paged = [];
  for (let page; !page || page.cursor; paged.push(...names(page))) {
    page = await app.searcher().search([Item, Product], 'lamp', { limit: 1, after: page?.cursor });
  }
  expect(paged).toEqual(names(result));
});

test('a field that only some entities have matches nothing in the others', async () => {
  const app = await openShop();
  const search = (query, options) => app.searcher().search([Item, Product], query, options);
  expect(names(await search('color:red'))).toEqual(['Product 1']);
  expect(names(await search(q.term('color', 'red')))).toEqual(['Product 1']);
  expect(names(await search('acme lamp', { searchFields: ['maker.name'] }))).toEqual(['Product 1']);
  const sorted = await search('lamp', { orderBy: { price: 'asc' }, facets: ['status', 'color'] });
  expect(names(sorted)).toEqual(['Product 2', 'Product 1', 'Item 1', 'Item 2']);
  expect(sorted.facets).toEqual({ status: [{ value: 'open', count: 2 }], color: [{ value: 'red', count: 1 }] });
  await expect(search('lamp', { facets: ['colour'] })).rejects.toThrow("Item or Product has no search field 'colour'");
});

test('an entity listed twice, or with its parent, gives each row once', async () => {
  const app = await openShop();
  expect(await app.searcher().count([Gadget, Product, Product], 'lamp')).toBe(2);
  expect(await app.searcher().count([Gadget, Item], 'lamp', { where: { id: 2 } })).toBe(2);
  await expect(app.searcher().count([], 'lamp')).rejects.toMatchObject({ code: 'NOT_SEARCHABLE' });
});

test('a search of a subclass is still one find', async () => {
  const app = await openShop();
  await app.service.sync();
  const queries = await app.queriesOf(() => app.searcher().search(Gadget, 'lamp'));
  expect(queries.filter(query => !query.includes('search_'))).toHaveLength(1);
});

test('timeout and signal end the wait for the index, and the work goes on', async () => {
  const app = await openOrm([Item]);
  const held = gate();
  app.orm.em.getEventManager().registerSubscriber({ onLoad: () => held.opened });
  await addItems(app, 'lamp');
  await expect(app.searcher().search(Item, 'lamp', { timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  const signal = AbortSignal.timeout(20);
  await expect(app.searcher().count(Item, 'lamp', { signal })).rejects.toMatchObject({ code: 'ABORTED' });
  held.open();
  expect(await app.searcher().search(Item, 'lamp', { timeout: 30_000 })).toMatchObject({ total: 1, timedOut: false });
});

test('a page that is too deep is refused before any query', async () => {
  const app = await openOrm([Item]);
  const search = () => app.searcher().search(Item, '', { offset: 100_000 });
  expect(await app.queriesOf(() => expect(search()).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' }))).toEqual([]);
});
