// Feeding a real OpenSearch from SQLite, beside bare bulk requests whose bodies are ready before the clock starts.
import { EntitySchema, MikroORM } from '@mikro-orm/sqlite';
import { Client } from '@opensearch-project/opensearch';
import { defineSearchable, SearchExtension, SearchService } from 'mikro-orm-searchable';
import { opensearch } from 'mikro-orm-searchable/opensearch';
import { start } from '../../test/servers/launchers/opensearch.js';
import { loadGcide } from '../support/corpus.js';
import { median, printTable, time } from '../support/measure.js';

const ROWS = 20_000;
const ROUNDS = 5;
const WARM_UP = 2;
/** As many as the feeder has. */
const OPEN_REQUESTS = 4;

const rows = loadGcide()
  .slice(0, ROWS)
  .map((body, id) => ({ id, subject: `item n${id}`, body }));

async function openApp(client) {
  const properties = { id: { type: 'number', primary: true }, subject: { type: 'string' }, body: { type: 'text' } };
  const Item = new EntitySchema({ name: 'Item', properties });
  defineSearchable(Item, { analyzer: 'english' });
  const extensions = [SearchExtension.configure({ backend: opensearch({ client }) })];
  const orm = await MikroORM.init({ entities: [Item], dbName: ':memory:', extensions });
  await orm.schema.create();
  return { orm, Item, service: new SearchService(orm.em.fork()) };
}

/** Feeds an empty index from the journal, and then rebuilds it. `sent` has the requests of the first. */
async function feed(client) {
  const requests = [];
  const request = (given, options) => {
    requests.push({ ...given }); // The client changes it.
    return client.transport.request(given, options);
  };
  const { orm, Item, service } = await openApp({ transport: { request } });
  const checked = async work => {
    const took = await time(work);
    if ((await service.count(Item, '')) !== ROWS) throw new Error('Fed documents are missing.');
    return took;
  };
  await service.sync();
  for (let first = 0; first < ROWS; first += 1000)
    await orm.em.fork().insertMany(Item, rows.slice(first, first + 1000));
  await service.index(Item, [...rows.keys()]);
  const journal = await checked(() => service.sync());
  const sent = [...requests];
  const rebuild = await checked(() => service.reindex(Item));
  await orm.close();
  return { sent, journal, rebuild };
}

/** Sends the very requests that feeding has sent, `open` at a time, to an empty index of the same kind. */
async function repeat(client, sent, open) {
  const { body } = sent.find(request => request.method === 'PUT');
  const bulks = sent.filter(request => request.bulkBody).map(request => request.bulkBody);
  await client.indices.create({ index: 'bare', body: { ...body, aliases: {} } });
  const send = async () => {
    for (let bulkBody; (bulkBody = bulks.shift());) {
      const reply = await client.bulk({ index: 'bare', body: bulkBody, filter_path: 'errors' });
      if (reply.body.errors) throw new Error('A bare write failed.');
    }
  };
  const took = await time(async () => {
    await Promise.all(Array.from({ length: open }, send));
    await client.indices.refresh({ index: 'bare' });
  });
  if ((await client.count({ index: 'bare' })).body.count !== ROWS) throw new Error('Bare documents are missing.');
  await client.indices.delete({ index: 'bare' });
  return took;
}

const server = await start({ timed: true });
try {
  const client = new Client({ node: server.url });
  const rounds = [];
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const { sent, ...fed } = await feed(client);
    rounds.push({ ...fed, serial: await repeat(client, sent, 1), parallel: await repeat(client, sent, OPEN_REQUESTS) });
  }
  const speed = way => (ROWS * 1000) / median(rounds.slice(WARM_UP).map(times => times[way]));
  const ways = {
    journal: 'Fed from the journal',
    rebuild: 'Rebuilt, with making the new index and deleting the old',
    serial: 'Bare, one request at a time',
    parallel: `Bare, ${OPEN_REQUESTS} requests at a time`,
  };
  printTable(
    ['Way', 'Documents/s', 'Ratio to bare, one at a time', `Ratio to bare, ${OPEN_REQUESTS} at a time`],
    Object.entries(ways).map(([way, name]) => [
      name,
      speed(way),
      speed(way) / speed('serial'),
      speed(way) / speed('parallel'),
    ]),
  );
} finally {
  await server.stop();
}
