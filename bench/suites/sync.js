// What the plugin adds to saving and to loading, on SQLite. Both sides take turns, so that they share the noise.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EntitySchema, MikroORM } from '@mikro-orm/sqlite';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { SearchIndex } from 'mikro-orm-searchable/engine';
import { loadGcide } from '../support/corpus.js';
import { fastest, median, printTable, time, watched } from '../support/measure.js';

const texts = loadGcide().slice(0, 100_000);
const folder = mkdtempSync(join(tmpdir(), 'searchable-bench-'));

async function open(dbName, withSearch, embedded = { owner: { fields: ['name'] } }) {
  const id = { type: 'number', primary: true };
  const Owner = new EntitySchema({ name: 'Owner', properties: { id, name: { type: 'string' } } });
  const Item = new EntitySchema({
    name: 'Item',
    properties: {
      id,
      subject: { type: 'string' },
      body: { type: 'text' },
      owner: { kind: 'm:1', entity: () => Owner },
    },
  });
  defineSearchable(Item, { analyzer: 'english', embedded });
  const orm = await MikroORM.init({ entities: [Owner, Item], dbName, extensions: withSearch ? [SearchExtension] : [] });
  await orm.schema.create();
  await orm.em.fork().insertMany(
    Owner,
    Array.from({ length: 1000 }, (_, i) => ({ name: `owner ${i}` })),
  );
  const service = em => new SearchService(em);
  if (withSearch) await service(orm.em).sync();
  let next = 0;
  const row = () => ({ subject: `item n${next}`, body: texts[next % texts.length], owner: 1 + (next++ % 1000) });
  const pending = count => {
    const em = orm.em.fork();
    return { em, items: Array.from({ length: count }, () => em.create(Item, row())) };
  };
  return { orm, Item, service, row, pending };
}

/** The median milliseconds of each kind of work. Each returns the part of itself to be timed. */
async function medians(rounds, ...sides) {
  const times = sides.map(() => []);
  for (let round = 0; round < rounds; round++) {
    const order = round % 2 ? [...sides.keys()] : [...sides.keys()].reverse();
    for (const side of order) times[side].push(await time(await sides[side]()));
  }
  return times.map(list => median(list.slice(rounds / 4)));
}

async function duel(rounds, ...sides) {
  const [ours, theirs] = await medians(rounds, ...sides);
  return [ours, theirs, ours / theirs];
}

/** The same documents with no ORM, to tell the engine's share of a search. */
async function bareIndex({ orm }) {
  const index = await SearchIndex.open({ fields: { subject: {}, body: {}, name: {} }, analyzer: 'english' });
  const sql = 'select item.id, subject, body, name from item join owner on owner.id = owner_id';
  for (const { id, ...values } of await orm.em.getConnection().execute(sql)) index.put(String(id), values);
  await index.optimize();
  return index;
}

const flush = (app, count) => () => {
  const { em } = app.pending(count);
  return () => em.flush();
};

async function saveThenFind(searchable, plain) {
  await searchable.service(searchable.orm.em).optimize();
  const saveThen = (app, find) => async () => {
    await new Promise(setImmediate); // Lets background work run, as between two requests.
    const { em, items } = app.pending(1);
    return () => em.flush().then(() => find(app.orm.em.fork(), items[0]));
  };
  const search = (em, item) => searchable.service(em).search(searchable.Item, item.subject.split(' ')[1]);
  const find = (em, item) => em.find(plain.Item, { id: [item.id] });
  return duel(1200, saveThen(searchable, search), saveThen(plain, find));
}

const rows = [];
for (const place of ['file', 'memory']) {
  const name = file => (place === 'file' ? join(folder, file) : ':memory:');
  const [searchable, plain] = [await open(name('with.db'), true), await open(name('without.db'), false)];
  rows.push([`Flush 1 row (${place})`, ...(await duel(1200, flush(searchable, 1), flush(plain, 1)))]);
  rows.push([`Flush 1,000 rows (${place})`, ...(await duel(40, flush(searchable, 1000), flush(plain, 1000)))]);
  rows.push([`Save, then find it (${place})`, ...(await saveThenFind(searchable, plain))]);

  const flat = await open(name('flat.db'), true, {});
  for (let batch = 0; batch < 40; batch++) await flush(flat, 1000)()();
  rows.push([`The same, embedding no relation (${place})`, ...(await saveThenFind(flat, plain))]);
  await flat.orm.close();

  await searchable.service(searchable.orm.em).optimize();
  const { orm, Item, service } = searchable;
  const id = (await service(orm.em.fork()).search(Item, 'river')).results.map(item => item.id);
  const fresh = work => () => work.bind(undefined, orm.em.fork());
  const tenHits = [fresh(em => service(em).search(Item, 'river')), fresh(em => em.find(Item, { id }))];
  const index = await bareIndex(searchable);
  const [whole, found, engine] = await medians(4000, ...tenHits, () => () => index.search('river'));
  rows.push([`Search 10 entities (${place})`, whole, found, whole / found]);
  rows.push([`The same, less the engine's time (${place})`, whole - engine, found, (whole - engine) / found]);
  await Promise.all([searchable.orm.close(), plain.orm.close()]);
}

const { orm, Item, service, row } = await open(join(folder, 'rebuild.db'), true);
for (let batch = 0; batch < 100; batch++) await orm.em.fork().insertMany(Item, Array.from({ length: 1000 }, row));
const loadAll = async () => {
  for (let last = 0; last < 100_000; last += 1000) {
    await orm.em.fork().find(Item, { id: { $gt: last } }, { orderBy: { id: 'asc' }, limit: 1000, populate: ['owner'] });
  }
};
const twice = { passes: 2, budget: 20_000 };
const [rebuild, load] = [await fastest(() => service(orm.em).reindex(), twice), await fastest(loadAll, twice)];
rows.push(['Rebuild 100,000 rows with a relation, beside loading them', rebuild, load, rebuild / load]);
const [, stall] = await watched(() => service(orm.em).reindex());
await orm.close();
rmSync(folder, { recursive: true });

printTable(['', 'With the plugin, ms', 'The ORM alone, ms', 'Ratio'], rows);
console.log(`The longest stall of the event loop in a rebuild is ${stall.toFixed(0)} ms.`);
