import { expect, test } from '@jest/globals';
import { RequestContext, wrap } from '@mikro-orm/core';
import { q, SearchError, SearchService } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { openOrm } from '../support/orm.js';

const BOOKS = ['Lucene in Action', 'Lucene for Dummies', 'Managing Gigabytes', 'The Art of Computer Science'];

test('a saved item is found, as a managed entity of the caller', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'Complete timesheet', 'Water the plants');
  const em = app.orm.em.fork();
  const { total, results, hits } = await app.searcher(em).search(Item, 'timesheet');
  expect(total).toBe(1);
  expect(results[0]).toBe(await em.findOne(Item, 1));
  expect(wrap(results[0]).isInitialized()).toBe(true);
  expect(hits).toMatchObject([{ key: 1, entity: results[0], stored: { subject: 'Complete timesheet' } }]);
  expect(hits[0].score).toBeGreaterThan(0);
});

test('two of four titles are about Lucene', async () => {
  const app = await openOrm([Item]);
  await addItems(app, ...BOOKS);
  expect(await app.keys(Item, 'lucene')).toEqual([1, 2]);
  expect(await app.keys(Item, '"lucene in action"')).toEqual([1]);
  expect(await app.keys(Item, 'lucene -dummy')).toEqual([1]);
  expect(await app.keys(Item, q.term('status', 'open'))).toEqual([1, 2, 3, 4]);
  expect(await app.keys(Item, '')).toEqual([1, 2, 3, 4]);
});

test('results are in rank order, and ties in key order, page after page', async () => {
  const app = await openOrm([Item]);
  await app.save(em => {
    for (let id = 1; id <= 12; id++) em.create(Item, { id, subject: 'other', body: 'report' });
    em.create(Item, { id: 13, subject: 'report', body: 'report' });
  });
  const page = async options => (await app.searcher().search(Item, 'report', options)).results.map(item => item.id);
  expect(await page({})).toEqual([13, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(await page({ offset: 10 })).toEqual([10, 11, 12]);
  expect(await page({ offset: 50 })).toEqual([]);
});

test('a search on a current index is one look at the journal and one find', async () => {
  const app = await openOrm([Item]);
  await addItems(app, ...BOOKS);
  await app.keys(Item, '');
  const own = queries => queries.filter(query => !query.includes('search_'));
  expect(own(await app.queriesOf(() => app.searcher().search(Item, 'lucene')))).toHaveLength(1);
  expect(own(await app.queriesOf(() => app.keys(Item, 'lucene')))).toEqual([]);
});

test('one service follows the request context', async () => {
  const app = await openOrm([Item]);
  await addItems(app, 'Complete timesheet');
  const inRequest = () =>
    RequestContext.create(app.orm.em, async () => {
      const [item] = (await app.service.search(Item, 'timesheet')).results;
      expect(item).toBe(await app.orm.em.findOne(Item, 1));
      return item;
    });
  expect(await inRequest()).not.toBe(await inRequest());
  await expect(app.service.search(Item, 'timesheet')).rejects.toThrow(/global EntityManager/);
});

test.each([false, true])('counting treats the global entity manager as em.count does (allowed: %s)', async allowed => {
  const app = await openOrm([Item], { allowGlobalContext: allowed });
  await addItems(app, 'timesheet');
  const outcomes = [
    app.orm.em.count(Item),
    app.service.count(Item, 'timesheet'),
    app.service.search(Item, 'timesheet', { hydrate: false }).then(result => result.total),
  ].map(call => call.catch(error => error.message));
  const expected = allowed ? 1 : expect.stringContaining('global EntityManager');
  expect(await Promise.all(outcomes)).toEqual([expected, expected, expected]);
});

test('a search flushes pending inserts, as find does', async () => {
  const app = await openOrm([Item]);
  const em = app.orm.em.fork();
  const item = em.create(Item, { subject: 'pending' });
  expect((await app.searcher(em).search(Item, 'pending')).results).toEqual([item]);
});

test.each(['"', '(', '~', 'AND', '<a@b.c>', 'php:', '-', '\0', '\ud800', 'subject:', "'; drop table item --", '?'])(
  'the query %j does not throw',
  async query => {
    const app = await openOrm([Item]);
    await addItems(app, 'Lucene');
    expect((await app.searcher().search(Item, `lucene ${query}`)).total).toBe(1);
  },
);

test('mistakes get an error that names the fix', async () => {
  const app = await openOrm([Item]);
  const search = (...args) => app.searcher().search(...args);
  await expect(search(Item, q.term('subjekt', 'x'))).rejects.toMatchObject({
    code: 'UNKNOWN_FIELD',
    message: "Item has no search field 'subjekt'. Did you mean 'subject'? Fields: subject, body, status.",
  });
  await expect(search(Item, 'x', { limt: 3 })).rejects.toThrow("Did you mean 'limit'?");
  await expect(search(Item, 'x', { limit: -1 })).rejects.toMatchObject({ code: 'INVALID_OPTION' });
  await expect(search(Item, undefined)).rejects.toBeInstanceOf(SearchError);
  await expect(search(class Other {}, 'x')).rejects.toMatchObject({ code: 'NOT_SEARCHABLE' });
  const plain = await openOrm([Item], { search: false });
  expect(() => new SearchService(plain.orm.em)).toThrow('extensions: [SearchExtension]');
});
