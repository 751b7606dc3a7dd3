import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import { eventually, newDatabase } from '../support/orm.js';
import { createRandom } from '../support/random.js';
import { startWorker } from './support/startWorker.js';
import { useServer } from './support/useServer.js';

const server = useServer('postgresql');
const LONG = 900_000;

/** A process that only watches, with the index of `books` rows built. */
async function startObserver(database, books = 0) {
  const observer = await startWorker({ database });
  await observer.call('createSchema', books);
  await observer.call('find', 'seed');
  return observer;
}

/** Starts writers, and gathers what they tell. */
function createWriters(database, pause) {
  const events = { committed: [], searched: [] };
  let count = 0;
  const record = event => Object.entries(event).forEach(([kind, details]) => events[kind].push(details));
  /** Kills `previous` only when the new process is ready, so that the number of writers stays the same. */
  const start = async (previous?) => {
    const name = `w${String.fromCharCode(97 + (count % 26), 97 + Math.floor(count++ / 26))}`;
    const writer = await startWorker({ database }, record);
    await previous?.kill();
    await writer.call('startWriting', name, pause);
    return writer;
  };
  return { events, start };
}

async function expectNothingLost(observer, writers, { committed, searched }) {
  for (const writer of writers) await writer.call('stopWriting');
  expect(searched.filter(({ expected, found }) => String(expected) !== String(found))).toEqual([]);
  for (const worker of [observer, ...writers]) {
    const { index, tables } = await worker.call('compare');
    expect(index).toEqual(tables);
    const indexed = new Set(index.flat());
    expect(committed.filter(({ id }) => !indexed.has(id))).toEqual([]);
  }
  await eventually(async () => expect(await observer.call('sql', 'select id from search_journal')).toEqual([]));
}

test(
  'four writers on PostgreSQL lose nothing through out-of-order commits, 50 kills and a crash of the server',
  async () => {
    const random = createRandom(1);
    const database = newDatabase(server.url);
    const observer = await startObserver(database);
    const indexes = await observer.call('sql', 'select id from search_index');
    const { events, start } = createWriters(database, 400);
    let kills = 0;
    async function keepKilling() {
      let writer = await start();
      while (kills < 50) {
        if (++kills === 25) await server.crashAndRestart();
        await sleep(random.int(1000));
        writer = await start(writer);
        const { id, mark } = events.committed.at(-1);
        // Only the crash may fail a search. None may answer without the row.
        expect(await eventually(() => observer.call('find', mark))).toEqual([id]);
      }
      return writer;
    }
    const writers = await Promise.all(random.list(4, keepKilling));

    await expectNothingLost(observer, writers, events);
    // A rebuild would have hidden a loss.
    expect(await observer.call('sql', 'select id from search_index')).toEqual(indexes);
    const overtaken = events.committed.filter(({ id }, i) => id < events.committed[i - 1]?.id);
    expect(overtaken.length).toBeGreaterThan(20);
  },
  LONG,
);

test(
  'three writers on one SQLite file lose nothing through kills',
  async () => {
    const database = newDatabase(null);
    const observer = await startObserver(database);
    await observer.call('sql', 'pragma journal_mode = wal');
    const indexes = await observer.call('sql', 'select id from search_index');
    const { events, start } = createWriters(database, 20);
    const writers = await Promise.all([1, 2, 3].map(async () => start(await start(await start()))));
    await expectNothingLost(observer, writers, events);
    expect(await observer.call('sql', 'select id from search_index')).toEqual(indexes);
  },
  LONG,
);

test.each(['PostgreSQL', 'SQLite'])(
  'a changed mapping is rebuilt once on %s, however many processes start, and both versions stay current',
  async name => {
    const database = newDatabase(name === 'SQLite' ? null : server.url);
    const old = await startObserver(database, 3000);
    const workers = await Promise.all([1, 2, 3, 4].map(() => startWorker({ database, version: 2 })));
    const found = await Promise.all(workers.map(worker => worker.call('find', 'seed')));
    expect(found.map(keys => keys.length)).toEqual([3000, 3000, 3000, 3000]);
    const reports = await Promise.all(workers.map(worker => worker.call('report')));
    expect(reports.flatMap(({ log }) => log)).toEqual([expect.stringContaining('its mapping has changed')]);
    expect(reports.flatMap(({ errors }) => errors)).toEqual([]);
    expect(await old.call('sql', 'select id from search_index')).toHaveLength(2);

    const { events, start } = createWriters(database, 2);
    await (await start()).call('stopWriting');
    const { id, mark } = events.committed.at(-1);
    expect([await old.call('find', mark), await workers[0].call('find', mark)]).toEqual([[id], [id]]);
  },
  LONG,
);
