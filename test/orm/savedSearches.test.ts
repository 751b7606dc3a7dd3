import { AsyncLocalStorage } from 'node:async_hooks';
import { describe, expect, test } from '@jest/globals';
import { EntitySchema, raw } from '@mikro-orm/core';
import { defineSearchable, q } from '../../src/index.js';
import { addItems, Item } from '../support/Item.js';
import { dialect, openOrm, ormMajor } from '../support/orm.js';
import { listen } from '../support/alerts.js';

const refusal = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });
const idsOf = ({ results }) => results.map(row => row.id);

describe('saving', () => {
  test('entityName is the name of the class, as in a hit, also where the index has another', async () => {
    const Page = new EntitySchema({
      name: 'Page',
      properties: { id: { type: 'number', primary: true }, title: { type: 'string' } },
    });
    defineSearchable(Page, { name: 'pages' });
    const { savedSearches } = (await openOrm([Page])).searcher();
    expect((await savedSearches.save('ann', 'mine', Page, 'java')).entityName).toBe('Page');
    expect(await savedSearches.list('ann')).toMatchObject([{ entityName: 'Page' }]);
  });

  test('saves, lists, runs, replaces and removes searches, each owner apart', async () => {
    const app = await openOrm([Item]);
    await addItems(app, 'java job', 'rust job', 'java sales');
    const saved = app.searcher().savedSearches;
    await saved.save(7, 'mine', Item, 'java', { orderBy: { id: 'desc' } });
    await saved.save(7, 'Mine', Item, q.match('subject', 'job'), { within: 'rust', alerts: false });
    await saved.save('ann', 'mine', Item, 'java job', { operator: 'and' });

    expect(await saved.list('7')).toEqual([
      expect.objectContaining({ name: 'Mine', query: q.match('subject', 'job') }),
      {
        owner: '7',
        name: 'mine',
        entityName: 'Item',
        query: 'java',
        options: { orderBy: { id: 'desc' } },
        savedAt: expect.any(Date),
      },
    ]);
    expect(idsOf(await saved.run(7, 'mine'))).toEqual([3, 1]);
    expect(await saved.run(7, 'mine', { limit: 1, offset: 1 })).toMatchObject({ total: 2, results: [{ id: 1 }] });
    expect(idsOf(await saved.run(7, 'Mine'))).toEqual([2]);
    expect(await saved.list('Ann')).toEqual([]);

    await saved.save(7, 'mine', Item, 'sales');
    expect(idsOf(await saved.run(7, 'mine'))).toEqual([3]);
    expect([await saved.remove(7, 'mine'), await saved.remove(7, 'mine')]).toEqual([true, false]);
    await expect(saved.run(7, 'mine')).rejects.toEqual(refusal('NOT_FOUND', '"mine"'));
    expect(idsOf(await saved.run('ann', 'mine'))).toEqual([1]);
    expect(await app.sql('select id from search_match')).toHaveLength(1);
  });

  test('bad input is refused, and the search of that name stays', async () => {
    const app = await openOrm([Item]);
    const saved = app.searcher().savedSearches;
    await saved.save('ann', 'a', Item, 'java');
    const save = (query, options) => saved.save('ann', 'a', Item, query, options);
    await expect(save(q.term('subjet', 'x'))).rejects.toEqual(refusal('UNKNOWN_FIELD', "'subject'"));
    await expect(save('x', { limit: 1 })).rejects.toEqual(refusal('INVALID_OPTION', "'limit'"));
    await expect(save('x', { where: { views: raw('1 + 1') } })).rejects.toEqual(
      refusal('INVALID_OPTION', 'where.views'),
    );
    await expect(save('x', { where: { [raw('views + 1')]: 2 } })).rejects.toEqual(refusal('INVALID_OPTION', 'raw SQL'));
    await expect(save('x', { where: { viewz: 1 } })).rejects.toThrow('viewz');
    await expect(saved.save(undefined, 'a', Item, 'x')).rejects.toEqual(refusal('INVALID_OPTION', 'owner'));
    await expect(saved.save('ann', '', Item, 'x')).rejects.toEqual(refusal('INVALID_OPTION', 'name'));
    await expect(saved.run('ann', 'a', { filters: false })).rejects.toEqual(refusal('INVALID_OPTION', 'filters'));
    expect(await saved.list('ann')).toMatchObject([{ query: 'java' }]);
  });

  test('is part of a transaction', async () => {
    const app = await openOrm([Item]);
    const alerts = listen(app);
    const saveWith = (name, em) => {
      em.create(Item, { subject: 'java before' });
      return app.searcher(em).savedSearches.save('ann', name, Item, 'java');
    };
    const failing = app.orm.em.fork().transactional(async em => {
      await saveWith('dropped', em);
      throw new Error('no');
    });
    await expect(failing).rejects.toThrow('no');
    await app.orm.em.fork().transactional(em => saveWith('kept', em));
    const [{ id }] = await addItems(app, 'java after');
    expect(await alerts()).toEqual([`kept:${id}`]);
  });

  test('an app with no handler sends nothing for saved searches', async () => {
    const app = await openOrm([Item]);
    const queries = await app.queriesOf(async () => {
      await addItems(app, 'java');
      await app.service.sync();
      await app.keys(Item, 'java');
    });
    expect(queries.length).toBeGreaterThan(2);
    expect(queries.filter(query => /search_(saved|match|alert)/.test(query))).toEqual([]);
  });
});

describe('conditions', () => {
  const request = new AsyncLocalStorage();
  const addFilter = (em, name, cond) =>
    ormMajor === 6 ? em.addFilter(name, cond, ['Note']) : em.addFilter({ name, cond, entity: ['Note'] });

  async function openNotes() {
    const id = { type: 'number', primary: true };
    const Team = new EntitySchema({ name: 'Team', properties: { id } });
    const Note = new EntitySchema({
      name: 'Note',
      properties: {
        id,
        text: { type: 'string' },
        tenant: { type: 'number', default: 1 },
        due: { type: 'Date', nullable: true },
        team: { kind: 'm:1', entity: () => Team, nullable: true },
      },
      filters: {
        tenant: { name: 'tenant', cond: args => ({ tenant: args.id }), default: true },
        upcoming: { name: 'upcoming', cond: () => ({ due: { $gt: new Date() } }), args: false },
        ambient: { name: 'ambient', cond: () => ({ tenant: request.getStore() ?? 0 }), args: false },
      },
    });
    defineSearchable(Note, { fields: { text: {} } });
    const app = await openOrm([Note, Team]);
    const as = tenant => {
      const em = app.orm.em.fork();
      em.setFilterParams('tenant', { id: tenant });
      return em;
    };
    const add = (...notes) => app.save(em => notes.map(note => em.create(Note, { text: 'java', ...note })));
    return { app, Note, Team, as, add, alerts: listen(app) };
  }

  test("filter parameters are kept, for alerts and for whoever runs the owner's search", async () => {
    const { app, Note, as, add, alerts } = await openNotes();
    await app.searcher(as(1)).savedSearches.save('ann', 'one', Note, 'java');
    await app.searcher(as(1)).savedSearches.save('ann', 'two', Note, 'java', { filters: { tenant: { id: 2 } } });
    await app.searcher().savedSearches.save('ann', 'all', Note, 'java', { filters: false });
    await add({ tenant: 1 }, { tenant: 2 }, { tenant: 3 });
    expect(await alerts()).toEqual(['all:1', 'all:2', 'all:3', 'one:1', 'two:2']);
    expect(idsOf(await app.searcher(as(3)).savedSearches.run('ann', 'one'))).toEqual([1]);
  });

  test('dates and entities survive, a filter may read the clock, and a column need not be indexed', async () => {
    const { app, Note, Team, as, add, alerts } = await openNotes();
    const team = await app.save(em => em.create(Team, {}));
    const where = { due: { $lt: new Date('2100-01-01T00:00:00Z') }, team: { $in: [team] } };
    await app.searcher(as(1)).savedSearches.save('ann', 'a', Note, 'java', { where, filters: ['upcoming'] });
    const [due, past, far] = ['2099', '2001', '2101'].map(year => new Date(year));
    await add({ due, team: 1 }, { due: past, team: 1 }, { due: far, team: 1 }, { due });
    expect(await alerts()).toEqual(['a:1']);
    await app.save(async em => ((await em.findOneOrFail(Note, 3, { filters: false })).due = due));
    expect(await alerts()).toEqual(['a:3']);
    expect((await app.service.savedSearches.list('ann'))[0].options.where.due).toEqual(where.due);
  });

  test('a filter that could not be repeated later is refused', async () => {
    const { app, Note, as } = await openNotes();
    const save = (em, options) => app.searcher(em).savedSearches.save('ann', 'a', Note, 'java', options);
    const refused = refusal('UNSUPPORTED', 'A filter on Note');
    await expect(request.run(1, () => save(as(1), { filters: ['ambient'] }))).rejects.toEqual(refused);
    const em = as(1);
    addFilter(em, 'local', { text: 'x' });
    await expect(save(em)).rejects.toEqual(refused);
  });

  test('the parameters of a filter that was added to the global entity manager are kept', async () => {
    const { app, Note, as, add, alerts } = await openNotes();
    addFilter(app.orm.em, 'from', args => ({ id: { $gte: args.id } }));
    const em = as(1);
    em.setFilterParams('from', { id: 2 });
    await app.searcher(em).savedSearches.save('ann', 'a', Note, 'java');
    await add({}, {});
    expect(await alerts()).toEqual(['a:2']);
  });
});

if (dialect === 'postgresql') {
  test('tenant schemas have their own owners and their own alerts', async () => {
    const properties = { id: { type: 'number', primary: true }, title: { type: 'string' } };
    const Ticket = new EntitySchema({ name: 'Ticket', schema: '*', properties });
    defineSearchable(Ticket, {});
    const app = await openOrm([Ticket]);
    const seen = [];
    app.service.savedSearches.onMatch(({ search, entity }) => seen.push(`${search.query}/${entity.title}`));
    for (const schema of ['north', 'south']) await app.orm.schema.update({ schema });
    await app.searcher(app.orm.em.fork({ schema: 'north' })).savedSearches.save(1, 'a', Ticket, 'fire');
    await app.service.savedSearches.save(1, 'a', Ticket, 'flood', { schema: 'south' });
    for (const schema of ['north', 'south']) {
      const em = app.orm.em.fork({ schema });
      await em.persist(em.create(Ticket, { id: 1, title: `fire flood ${schema}` })).flush();
    }
    await app.service.sync({ schema: 'north' });
    expect([seen.sort(), app.errors]).toEqual([['fire/fire flood north', 'flood/fire flood south'], []]);
    expect(await app.service.savedSearches.list(1)).toEqual([]);
    const { results } = await app.searcher().savedSearches.run(1, 'a', { schema: 'south' });
    expect(results).toMatchObject([{ title: 'fire flood south' }]);
  });
}
