import fs from 'node:fs';
import { basename, join } from 'node:path';
import { EntitySchema } from '@mikro-orm/core';
import { describe, expect, test } from '@jest/globals';
import { MemorySource } from '../../src/engine/codec/ByteSource.js';
import { Segment } from '../../src/engine/segments/Segment.js';
import { defineSearchable, memoryStorage } from '../../src/index.js';
import { fileStorage } from '../../src/storage/fileStorage.js';
import { bulkyDocuments, filesIn, flipBit, largestFile, openFilesIn } from '../storage/folders.js';
import { eventually, newDatabase, openOrm, scratchFolder } from '../support/orm.js';

class Page {}
const PageSchema = new EntitySchema({
  class: Page,
  properties: {
    id: { type: 'number', primary: true },
    body: { type: 'text' },
    noise: { type: 'text', nullable: true },
  },
});
defineSearchable(PageSchema, { fields: { body: {}, noise: { index: false, store: true } } });

const open = (database, folder) =>
  openOrm([PageSchema], { database, search: { storage: fileStorage(folder, { cacheSize: 0 }) } });
const add = (app, id, body) => app.save(em => em.create(Page, { id, body }));
const logOf = app => app.log.join('\n');

/** Adds a row, checkpoints and stops. */
async function session(database, folder, id, body) {
  const app = await open(database, folder);
  await add(app, id, body);
  await app.service.optimize();
  await app.orm.close();
  return app;
}

describe('fileStorage under the ORM', () => {
  test('a restart, and a second process, use the files as they are', async () => {
    const [database, folder] = [newDatabase(), scratchFolder()];
    await session(database, folder, 1, 'dune');
    const files = filesIn(folder);
    const [a, b] = [await open(database, folder), await open(database, folder)];
    expect([await a.keys(Page, 'dune'), await b.keys(Page, 'dune'), filesIn(folder)]).toEqual([[1], [1], files]);
    await add(a, 2, 'dune');
    await a.service.optimize();
    expect(await b.keys(Page, 'dune')).toEqual([1, 2]);
    expect(filesIn(folder, '.segment')).toHaveLength(1);
    expect([await a.sql('select * from search_blob'), a.errors, b.errors, a.log, b.log]).toEqual([[], [], [], [], []]);
  });

  test('a folder per host is an index per host', async () => {
    const [database, folder, copy] = [newDatabase(), scratchFolder(), scratchFolder()];
    await session(database, folder, 1, 'dune');
    fs.cpSync(folder, copy, { recursive: true });
    const hosts = [await open(database, folder), await open(database, copy)];
    for (const [i, host] of hosts.entries()) {
      await add(host, 2 + i, 'dune');
      await host.service.optimize();
    }
    for (const host of hosts) expect(await host.keys(Page, 'dune')).toEqual([1, 2, 3]);
    expect(hosts.map(logOf).join()).not.toContain('damaged');
  });

  test('a folder that has fallen behind is rebuilt, and the log names the blob', async () => {
    const [database, folder, backup] = [newDatabase(), scratchFolder(), scratchFolder()];
    await session(database, folder, 1, 'dune');
    fs.cpSync(folder, backup, { recursive: true });
    await session(database, folder, 2, 'dune');
    const [manifest] = filesIn(folder, '.manifest');
    fs.rmSync(folder, { recursive: true });
    fs.cpSync(backup, folder, { recursive: true });
    const app = await open(database, folder);
    expect(await app.keys(Page, 'dune')).toEqual([1, 2]);
    expect(logOf(app)).toContain(`${manifest.split('.')[1]}.manifest' is missing`);
    expect(filesIn(folder, '.manifest')).toHaveLength(1);
  });

  test('an emptied folder is rebuilt, and the log says so', async () => {
    const [database, folder] = [newDatabase(), scratchFolder()];
    await session(database, folder, 1, 'dune');
    fs.rmSync(folder, { recursive: true });
    const app = await open(database, folder);
    expect(await app.keys(Page, 'dune')).toEqual([1]);
    expect(logOf(app)).toContain('was emptied');
  });

  test("another database's index is noticed, and neither used nor harmed", async () => {
    const [first, second, folder] = [newDatabase(), newDatabase(), scratchFolder()];
    await session(first, folder, 1, 'dune');
    const files = filesIn(folder);
    expect(logOf(await session(second, folder, 2, 'emma'))).toContain('the index of another database');
    expect(filesIn(folder)).toEqual(expect.arrayContaining(files));
    const [a, b] = [await open(first, folder), await open(second, folder)];
    expect([await a.keys(Page, ''), await b.keys(Page, ''), a.log, b.log]).toEqual([[1], [2], [], []]);
  });

  test('two databases can share a memory storage too', async () => {
    const search = { storage: memoryStorage() };
    const [first, second] = [newDatabase(), newDatabase()];
    for (const [id, database] of [first, second].entries()) {
      const app = await openOrm([PageSchema], { database, search });
      await add(app, id + 1, 'dune');
      await app.service.optimize();
      await app.orm.close();
    }
    const app = await openOrm([PageSchema], { database: first, search });
    expect([await app.keys(Page, ''), app.log]).toEqual([[1], []]);
  });

  test.each([
    ['a file', newDatabase],
    ['the default', () => undefined],
  ])('schema.refresh leaves no files behind, in %s database', async (_, database) => {
    const folder = scratchFolder();
    const app = await open(database(), folder);
    for (const id of [1, 2, 3]) {
      await app.orm.schema.refresh();
      await add(app, id, 'dune');
      await app.service.optimize();
      expect(await app.keys(Page, 'dune')).toEqual([id]);
    }
    expect(filesIn(folder, '.segment')).toHaveLength(1);
  });

  test('a folder that cannot be written fails no start and no search', async () => {
    const file = join(scratchFolder(), 'file');
    fs.writeFileSync(file, '');
    const app = await open(undefined, join(file, 'index'));
    await add(app, 1, 'dune');
    expect(await app.keys(Page, 'dune')).toEqual([1]);
    expect(app.errors[0]).toMatchObject({ code: 'STORAGE_FAILED' });
  });

  test('damage that a search, a transaction or a merge meets is logged and rebuilt, and the search waits', async () => {
    const folder = fs.realpathSync(scratchFolder());
    const app = await open(newDatabase(), folder);
    const rows = bulkyDocuments(1400).map(([, { noise }], i) => ({ id: i + 1, body: 'dune', noise }));
    await app.orm.em.fork().insertMany(Page, rows);
    const search = async (em?) => (await app.searcher(em).search(Page, 'dune', { hydrate: false })).total;
    expect(await search()).toBe(1400);

    const postingsIn = path => new Segment(new MemorySource(fs.readFileSync(path))).field('body').lookup('dune').offset;
    const meetings = [
      [postingsIn, async () => expect(await search()).toBe(1400)],
      [postingsIn, () => app.orm.em.fork().transactional(async em => expect(await search(em)).toBe(1400))],
      [() => 700_000, () => add(app, 5000, 'emma').then(() => app.service.optimize())],
    ];
    for (const [offsetIn, meet] of meetings) {
      const path = largestFile(folder);
      flipBit(path, offsetIn(path));
      await meet();
      await eventually(() => expect(fs.existsSync(path)).toBe(false));
      expect(logOf(app)).toContain(`${basename(path).split('.')[1]}.segment' fails its checksum`);
      expect(await search()).toBe(1400);
    }
    await app.orm.close();
    await eventually(() => expect(openFilesIn(folder)).toEqual([]));
  });
});
