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

const texts = loadGcide().slice(0, ROWS);
const server = await start({ timed: true });
try {
  const client = new Client({ node: server.url });
  // The bare side repeats the very requests that feeding has sent.
  let sent = [];
  const transport = {
    request(request, options) {
      sent.push({ ...request }); // The client changes it.
      return client.transport.request(request, options);
    },
  };
  const properties = { id: { type: 'number', primary: true }, subject: { type: 'string' }, body: { type: 'text' } };
  const Item = new EntitySchema({ name: 'Item', properties });
  defineSearchable(Item, { analyzer: 'english' });
  const extensions = [SearchExtension.configure({ backend: opensearch({ client: { transport } }) })];
  const orm = await MikroORM.init({ entities: [Item], dbName: ':memory:', extensions });
  await orm.schema.create();
  for (let first = 0; first < ROWS; first += 1000) {
    const rows = texts.slice(first, first + 1000).map((body, i) => ({ subject: `item n${first + i}`, body }));
    await orm.em.fork().insertMany(Item, rows);
  }
  const service = new SearchService(orm.em.fork());

  async function repeat(open) {
    const { body } = sent.find(request => request.method === 'PUT');
    const bulks = sent.filter(request => request.bulkBody).map(request => request.bulkBody);
    const took = await time(async () => {
      await client.indices.create({ index: 'bare', body: { ...body, aliases: {} } });
      const send = async () => {
        for (let bulkBody; (bulkBody = bulks.pop());) {
          const reply = await client.bulk({ index: 'bare', body: bulkBody, filter_path: 'errors' });
          if (reply.body.errors) throw new Error('A bare write failed.');
        }
      };
      await Promise.all(Array.from({ length: open }, send));
      await client.indices.refresh({ index: 'bare' });
    });
    const { count } = (await client.count({ index: 'bare' })).body;
    if (count !== ROWS || (await service.count(Item, '')) !== ROWS) throw new Error('Documents are missing.');
    await client.indices.delete({ index: 'bare' });
    return took;
  }

  const rounds = [];
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    sent = [];
    rounds.push([await time(() => service.reindex(Item)), await repeat(1), await repeat(OPEN_REQUESTS)]);
  }
  const [fed, ...bare] = [0, 1, 2].map(side => (ROWS * 1000) / median(rounds.slice(WARM_UP).map(times => times[side])));
  printTable(
    ['Bare requests at a time', 'Fed from the database, documents/s', 'Bare, documents/s', 'Ratio'],
    [1, OPEN_REQUESTS].map((open, i) => [open, fed, bare[i], fed / bare[i]]),
  );
  await orm.close();
} finally {
  await server.stop();
}
