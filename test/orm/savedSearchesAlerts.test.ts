import { describe, expect, jest, test } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, memoryStorage } from '../../src/index.js';
import { Watch } from '../../src/service/saved/alerts/Watch.js';
import { SavedStore } from '../../src/service/saved/SavedStore.js';
import { listen } from '../support/alerts.js';
import { addItems, Item } from '../support/Item.js';
import { defineLibrary } from '../support/library.js';
import { eventually, gate, newDatabase, openOrm, ormMajor } from '../support/orm.js';
import { createRandom } from '../support/random.js';

const watch = (app, entity, query, options) => app.service.savedSearches.save('ann', query, entity, query, options);
const edit = (app, entity, id, values) => app.save(async em => em.assign(await em.findOneOrFail(entity, id), values));

describe('what raises an alert', () => {
  test('only a committed write that makes a row match', async () => {
    const app = await openOrm([Item]);
    const alerts = listen(app);
    await addItems(app, 'java before', 'rust');
    await watch(app, Item, '+java -sales');
    await watch(app, Item, 'java', { alerts: false });
    expect(await alerts()).toEqual([]);

    await addItems(app, 'java new', 'java sales');
    await edit(app, Item, 2, { body: 'some Java' });
    expect(await alerts()).toEqual(['+java -sales:2', '+java -sales:3']);

    await edit(app, Item, 1, { views: 1, body: 'still' });
    await edit(app, Item, 3, { subject: 'java newer' });
    const rolledBack = app.orm.em.fork().transactional(async em => {
      await em.persist(em.create(Item, { subject: 'java never' })).flush();
      throw new Error('no');
    });
    await expect(rolledBack).rejects.toThrow('no');
    await app.service.reindex();
    await watch(app, Item, '+java -sales');
    expect(await alerts()).toEqual([]);

    await edit(app, Item, 1, { subject: 'rust' });
    expect(await alerts()).toEqual([]);
    await edit(app, Item, 1, { subject: 'java again' });
    expect(await alerts()).toEqual(['+java -sales:1']);

    await app.service.savedSearches.remove('ann', '+java -sales');
    await addItems(app, 'java late');
    expect([await alerts(), app.errors]).toEqual([[], []]);
    await app.service.optimize();
    expect(await app.sql('select id from search_journal')).toEqual([]);
  });

  test('a change, a move or a deletion of an embedded row', async () => {
    const { Publisher, Author, Book, Tag, entities } = defineLibrary();
    const app = await openOrm(entities);
    const alerts = listen(app);
    await app.save(em => {
      const publisher = em.create(Publisher, { name: 'ace' });
      const [author] = ['frank', 'jane'].map(name => em.create(Author, { name, publisher }));
      em.create(Book, { name: 'dune', author, tags: [em.create(Tag, { name: 'banned' })] });
    });
    await watch(app, Book, 'author.publisher.name:tor');
    await watch(app, Book, 'dune -tags.name:banned');
    await watch(app, Author, 'books.name:dune');
    expect(await alerts()).toEqual([]);

    await edit(app, Publisher, 1, { name: 'tor' });
    expect(await alerts()).toEqual(['author.publisher.name:tor:1']);
    await app.save(em => void em.remove(em.getReference(Tag, 1)));
    expect(await alerts()).toEqual(['dune -tags.name:banned:1']);
    for (const author of [2, 1]) {
      await edit(app, Book, 1, { author });
      expect(await alerts()).toEqual([`books.name:dune:${author}`]);
    }
    expect(app.errors).toEqual([]);
  });

  test('a write that only a trigger sees, to a row with a composite key', async () => {
    const key = { type: 'string', primary: true };
    const Part = new EntitySchema({ name: 'Part', properties: { maker: key, code: key, label: { type: 'string' } } });
    defineSearchable(Part, {});
    const app = await openOrm([Part], { search: { triggers: true } });
    const alerts = listen(app);
    await watch(app, Part, 'bolt');
    await app.sql("insert into part (maker, code, label) values ('a', '1', 'bolt'), ('a', '2', 'nut')");
    expect([await alerts(), app.errors]).toEqual([['bolt:a,1'], []]);
  });

  test('a row that is committed and judged while the search is being saved', async () => {
    const app = await openOrm([Item]);
    const alerts = listen(app);
    await watch(app, Item, 'rust');
    const { put } = SavedStore.prototype;
    const spy = jest.spyOn(SavedStore.prototype, 'put').mockImplementation(async function (...args) {
      await addItems(app, 'java rust');
      expect(await alerts()).toEqual(['rust:1']);
      return put.apply(this, args);
    });
    await watch(app, Item, 'java').finally(() => spy.mockRestore());
    expect(await alerts()).toEqual(['java:1']);
  });

  test('exactly the rows that a search newly finds', async () => {
    const random = createRandom(ormMajor % 2); // Each version's run takes another course.
    const { Publisher, Editor, Author, Book, Tag, entities } = defineLibrary();
    const app = await openOrm(entities);
    const alerts = listen(app);
    const name = () => random.pick(['x', 'y', 'z']);
    const searches = [
      [Book, '+x +y'],
      [Book, '-tags.name:x'],
      [Book, '-editor.name:*'],
      [Author, 'books.tags.name:y'],
      [Author, '-books.name:z'],
    ];
    await app.save(em => em.create(Publisher, { name: 'p' }));
    for (const [entity, query] of searches) await watch(app, entity, query);
    let before = [];
    let count = 0;
    for (let step = 0; step < 30; step++) {
      await app.orm.em.fork().transactional(async em => {
        const some = async (entity, values = async () => ({})) => {
          const all = await em.find(entity, {}, { orderBy: { id: 'asc' } });
          if (all.length > 0 && random.chance(0.75)) return random.pick(all);
          const created = em.create(entity, { name: name(), ...(await values()) });
          return em.flush().then(() => created);
        };
        const author = () => some(Author, async () => ({ publisher: 1 }));
        const book = () => some(Book, async () => ({ author: await author() }));
        const any = () => random.pick([book, author, () => some(Tag), () => some(Editor)])();
        await random.pick([
          async () => ((await any()).name = name()),
          async () => em.remove(await any()),
          async () => em.assign(await book(), { author: await author(), editor: await some(Editor) }),
          async () => (await (await book()).tags.init()).set([await some(Tag)]),
        ])();
      });
      const raised = await alerts();
      const now = [];
      for (const [entity, query] of searches)
        now.push(...(await app.keys(entity, query)).map(key => `${query}:${key}`));
      expect([step, raised]).toEqual([step, now.filter(match => !before.includes(match)).sort()]);
      before = now;
      count += raised.length;
    }
    expect(count).toBeGreaterThan(10);
    expect(app.errors).toEqual([]);
  });
});

describe('delivery', () => {
  test('needs no call, and a handler may write and sync', async () => {
    const app = await openOrm([Item]);
    const seen = [];
    await watch(app, Item, 'java');
    const stop = app.service.savedSearches.onMatch(async match => {
      match.entity.views++;
      await match.em.flush();
      await app.service.sync();
      seen.push(match);
    });
    expect(() => app.service.savedSearches.onMatch(() => {})).toThrow('handler already');
    await addItems(app, 'java');
    await eventually(() => expect(seen).toHaveLength(1));
    expect(seen[0]).toMatchObject({ key: 1, entity: { subject: 'java', views: 1 }, search: { owner: 'ann' } });

    stop();
    await addItems(app, 'java');
    await app.service.sync();
    expect([seen.length, await listen(app)()]).toEqual([1, ['java:2']]);
  });

  test('a failing handler is retried with the same id, then reported, and stops no other alert', async () => {
    const app = await openOrm([Item]);
    const calls = [];
    const handler = ({ id, key }) => {
      calls.push({ id, key });
      if (key === 1 || calls.length < 3) throw new Error('mail is down');
    };
    app.service.savedSearches.onMatch(handler, { attempts: 3, retryDelay: 10 });
    await watch(app, Item, 'java');
    await addItems(app, 'java', 'java');
    await eventually(() => expect(app.errors).toHaveLength(1));
    await app.service.sync();
    expect(calls.map(call => call.key).sort()).toEqual([1, 1, 1, 2, 2]);
    expect(new Set(calls.map(call => call.id)).size).toBe(2);
    expect(app.errors).toMatchObject([
      { code: 'ALERT_FAILED', key: 1, message: expect.stringContaining('mail is down') },
    ]);
    expect(await app.sql('select id from search_alert')).toEqual([]);
  });

  test('a row that is hidden before its alert is delivered is not revealed', async () => {
    const app = await openOrm([Item]);
    const keys = [];
    await watch(app, Item, 'java', { where: { status: 'open' } });
    await addItems(app, 'java', 'java');
    app.service.savedSearches.onMatch(({ key }) => (keys.push(key), edit(app, Item, 2, { status: 'secret' })));
    await app.service.sync();
    expect(keys).toEqual([1]);
  });

  test('closing waits for a running handler, and leaves the other alerts for the next process', async () => {
    const database = newDatabase();
    const first = await openOrm([Item], { database, search: { pollInterval: 5 } });
    const [entered, release] = [gate(), gate()];
    await watch(first, Item, 'java');
    await addItems(first, 'java', 'java');
    first.service.savedSearches.onMatch(() => (entered.open(), release.opened));
    await entered.opened;
    setTimeout(release.open, 100);
    await first.orm.close();
    expect(await first.queriesOf(() => new Promise(resolve => setTimeout(resolve, 100)))).toEqual([]);
    expect(await listen(await openOrm([Item], { database }))()).toEqual(['java:2']);
  });

  test('an alert whose process died is delivered again, with its id', async () => {
    const app = await openOrm([Item]);
    const ids = [];
    const stop = app.service.savedSearches.onMatch(({ id }) => (ids.push(id), Promise.reject(new Error('x'))), {
      retryDelay: 1e6,
    });
    await watch(app, Item, 'java');
    await addItems(app, 'java');
    await app.service.sync();
    stop();
    const claim = heartbeat =>
      app.sql("update search_alert set due = 0, owner = '1@elsewhere', heartbeat = ?", [heartbeat]);
    await claim(Date.now());
    app.service.savedSearches.onMatch(({ id }) => ids.push(id));
    await app.service.sync();
    expect(ids).toHaveLength(1);
    await claim(Date.now() - 60_000);
    await app.service.sync();
    expect(ids).toEqual([ids[0], ids[0]]);
  });

  test('an alert whose process keeps dying gets one call beyond the limit, and is then reported', async () => {
    const app = await openOrm([Item]);
    await watch(app, Item, 'java');
    await addItems(app, 'java', 'java');
    const stop = app.service.savedSearches.onMatch(() => Promise.reject(new Error('x')), { retryDelay: 1e6 });
    await app.service.sync();
    stop();
    const rows = await app.sql('select id from search_alert order by row_key');
    for (const [i, { id }] of rows.entries())
      await app.sql('update search_alert set due = 0, heartbeat = 1, attempts = ? where id = ?', [5 + i, id]);
    expect(await listen(app)()).toEqual(['java:1']);
    const message = expect.stringContaining('after 6 attempts: The process died');
    expect(app.errors).toMatchObject([{ code: 'ALERT_FAILED', key: 2, message }]);
    expect(await app.sql('select id from search_alert')).toEqual([]);
  });
});

describe('several processes', () => {
  test('that judge the same writes at the same moment raise one alert', async () => {
    const database = newDatabase();
    const [slow, quick] = [await openOrm([Item], { database }), await openOrm([Item], { database })];
    await watch(quick, Item, 'java');
    await addItems(quick, 'java');
    const [entered, release] = [gate(), gate()];
    const { find } = Watch.prototype;
    const spy = jest.spyOn(Watch.prototype, 'find').mockImplementationOnce(async function (...args) {
      const findings = await find.apply(this, args);
      entered.open();
      return release.opened.then(() => findings);
    });
    const late = listen(slow)();
    await entered.opened;
    spy.mockRestore();
    expect(await listen(quick)()).toEqual(['java:1']);
    release.open();
    expect([await late, slow.errors]).toEqual([[], []]);
  });

  test('each with an index of its own, tell of each match once', async () => {
    const database = newDatabase();
    const apps = [];
    for (let i = 0; i < 3; i++) apps.push(await openOrm([Item], { database, search: { storage: memoryStorage() } }));
    await watch(apps[0], Item, 'java');
    const listeners = apps.slice(1).map(listen);
    const seen = [];
    for (const app of [...apps, ...apps]) {
      await addItems(app, 'java', 'rust');
      for (const alerts of listeners) seen.push(...(await alerts()));
    }
    await apps[1].service.reindex();
    for (const alerts of listeners) seen.push(...(await alerts()));
    expect(seen.sort()).toEqual([1, 11, 3, 5, 7, 9].map(key => `java:${key}`).sort());
    expect(apps.flatMap(app => app.errors)).toEqual([]);
  });

  test.each([
    ['kept', 600_000],
    ['let go', 1],
  ])('what was written while no handler ran is found, with the journal %s', async (_, expireAfter) => {
    const database = newDatabase();
    const worker = await openOrm([Item], { database });
    await watch(worker, Item, 'java');
    await listen(worker)();
    await worker.orm.close();
    const web = await openOrm([Item], { database, search: { expireAfter } });
    for (const subject of ['java', 'rust', 'java']) {
      await addItems(web, subject);
      await web.service.optimize();
    }
    expect(await web.sql('select id from search_journal')).toHaveLength(expireAfter === 1 ? 0 : 3);
    expect(await listen(await openOrm([Item], { database }))()).toEqual(['java:1', 'java:3']);
  });
});

describe('a mapping change', () => {
  function version(fields, more = {}) {
    const text = { type: 'string', default: '' };
    const properties = { id: { type: 'number', primary: true }, title: text, city: text, ...more.properties };
    const Ad = new EntitySchema({ name: 'Ad', properties, filters: more.filters ?? {} });
    defineSearchable(Ad, { fields });
    return Ad;
  }

  test('raises no alert by itself, and loses none', async () => {
    const database = newDatabase();
    const [Old, New] = [version({ title: {} }), version({ title: { analyzer: 'english' } })];
    const old = await openOrm([Old], { database });
    await old.save(em => em.create(Old, { title: 'trouts' }));
    await watch(old, Old, 'trout');
    await listen(old)();
    await old.orm.close();

    const app = await openOrm([New], { database });
    await app.save(em => em.create(New, { title: 'trouts' }));
    const alerts = listen(app);
    expect(await alerts()).toEqual(['trout:2']);
    await edit(app, New, 1, { city: 'Oslo' });
    expect(await alerts()).toEqual([]);
  });

  test('that breaks searches has them kept and reported once, and the others go on', async () => {
    const database = newDatabase();
    const filters = { local: { name: 'local', cond: { city: 'Oslo' } } };
    const Old = version({ title: {}, city: {} }, { properties: { rank: { type: 'number', default: 0 } }, filters });
    const old = await openOrm([Old], { database });
    await watch(old, Old, 'city:oslo');
    await watch(old, Old, 'oslo', { where: { rank: 1 } });
    await watch(old, Old, 'osl*', { filters: ['local'] });
    await watch(old, Old, 'oslo~');
    await watch(old, Old, 'title:oslo');
    await old.sql("update search_saved set definition = ? where name = 'oslo~'", ['{"version":2}']);
    await old.orm.close();

    const New = version({ title: {} });
    const app = await openOrm([New], { database });
    const alerts = listen(app);
    for (const id of [1, 2]) {
      await app.save(em => em.create(New, { title: 'oslo' }));
      expect(await alerts()).toEqual([`title:oslo:${id}`]);
    }
    expect(app.errors.map(error => error.code)).toEqual(Array(4).fill('BROKEN_SAVED_SEARCH'));
    const problems = (await app.service.savedSearches.list('ann')).map(search => search.problem);
    const expected = ["field 'city'", "filter 'local'", 'rank', 'newer release'];
    expect(problems).toEqual([...expected.map(text => expect.stringContaining(text)), undefined]);
    await expect(app.searcher().savedSearches.run('ann', 'city:oslo')).rejects.toThrow('it is kept');
  });
});
