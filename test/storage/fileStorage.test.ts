import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setTimeout } from 'node:timers/promises';
import { afterEach, describe, expect, jest, test } from '@jest/globals';
import { q, SearchIndex } from '../../src/engine/index.js';
import { PageCache } from '../../src/storage/files/PageCache.js';
import { fileStorage } from '../../src/storage/fileStorage.js';
import { BULKY_FIELDS, bulkyDocuments, filesIn, largestFile, newFolder, openFilesIn } from './folders.js';

const open = (folder, options = {}) =>
  SearchIndex.open({ fields: BULKY_FIELDS, storage: fileStorage(folder, options) });
const systemError = code => Object.assign(new Error(code), { code });
const documents = bulkyDocuments(2600);

afterEach(() => void jest.restoreAllMocks());

describe('fileStorage', () => {
  test('answers from files, through a small cache, as memory does', async () => {
    const folder = join(newFolder(), 'not', 'there yet');
    const inMemory = await SearchIndex.open({ fields: BULKY_FIELDS });
    let onDisk = await open(folder, { cacheSize: 40_000 });
    const queries = ['', 'w1', 'w3 w20', '"w0 w1"', ...[0, 700, 2599].map(i => q.term('tag', documents[i][1].tag))];
    const answers = index => queries.map(query => index.search(query));
    for (const index of [inMemory, onDisk]) {
      await index.putAll(documents.slice(0, 1400));
      await index.putAll(documents.slice(1200));
      index.delete('0-1');
    }
    const expected = answers(inMemory);
    expect(answers(onDisk)).toEqual(expected);
    await onDisk.close();
    onDisk = await open(pathToFileURL(folder), { cacheSize: 40_000 });
    expect(answers(onDisk)).toEqual(expected);
    await onDisk.optimize();
    expect(answers(onDisk)).toEqual(expected);
    const bytes = fs.statSync(largestFile(folder)).size;
    expect(await onDisk.check()).toEqual({ ok: true, documents: 2599, deleted: 0, segments: 1, bytes, problems: [] });
    await onDisk.close();
  });

  test('a reader outlives the files that a writer clears away, and nobody leaks a descriptor', async () => {
    const folder = newFolder();
    const writer = await open(folder);
    await writer.putAll(documents.slice(0, 1300));
    await writer.commit();
    const reader = await open(folder, { cacheSize: 0 });
    const before = reader.search('w1');
    const old = largestFile(folder);
    await writer.putAll(documents.slice(1300));
    await writer.optimize();
    expect(fs.existsSync(old)).toBe(false);
    expect(reader.search('w1')).toEqual(before);

    const stillOpen = async count => {
      for (let tries = 0; tries < 500 && openFilesIn(folder).length > count; tries++) await setTimeout(10);
      return openFilesIn(folder);
    };
    await reader.close();
    expect(await stillOpen(1)).toEqual([largestFile(folder)]);
    await writer.close();
    expect(await stillOpen(0)).toEqual([]);
  });

  test('a check of a folder with no commit fails, unless it is of an index that has made none', async () => {
    const folder = newFolder();
    expect(await SearchIndex.check(fileStorage(folder))).toMatchObject({ ok: false, problems: [{ blob: 'head' }] });
    const index = await open(folder);
    expect(await index.check()).toMatchObject({ ok: true, documents: 0 });
    await index.close();
  });

  test('of writers that race for a commit, one wins and the others are told', async () => {
    const folder = newFolder();
    for (let round = 1; round <= 3; round++) {
      const writers = await Promise.all([1, 2, 3].map(() => open(folder)));
      writers.forEach((writer, i) => writer.put(`${round}-${i}`, { body: 'x' }));
      const outcomes = await Promise.allSettled(writers.map(writer => writer.close()));
      const codes = outcomes.map(outcome => outcome.reason?.code ?? 'won');
      expect(codes.sort()).toEqual(['COMMIT_CONFLICT', 'COMMIT_CONFLICT', 'won']);
      expect(await SearchIndex.check(fileStorage(folder))).toMatchObject({ ok: true, documents: round });
      expect(filesIn(folder)).toHaveLength(round + 3);
    }
  });

  test('clears away its own litter, and no file that it did not write', async () => {
    const folder = newFolder();
    const index = await open(folder);
    index.put('1', { body: 'x' });
    await index.commit();
    const [segment] = filesIn(folder, '.segment');
    const others = [
      'notes.txt',
      'a.head',
      'b.tmp',
      `${segment}.bak`,
      `copy.${segment}`,
      segment.replace('segment', 'txt'),
    ];
    const id = '0123456789abcdef';
    const litter = [`${id}.searchable-tmp`, `${id}-0-${id}.manifest.head`, `pid-${2 ** 30}-${id}.${segment}`];
    for (const name of [...others, ...litter]) fs.writeFileSync(join(folder, name), 'mine');
    index.put('1', { body: 'y' });
    await index.close();
    expect(filesIn(folder).filter(name => [...others, ...litter, segment].includes(name))).toEqual(others.sort());
  });

  test('a commit writes again a file that has gone missing', async () => {
    const folder = newFolder();
    const index = await open(folder);
    await index.putAll(documents.slice(0, 1300));
    await index.commit();
    fs.rmSync(largestFile(folder));
    index.put('new', { body: 'x' });
    await index.close();
    expect(await SearchIndex.check(fileStorage(folder))).toMatchObject({ ok: true, documents: 1301 });
  });

  test('syncs every blob, and the folder, before the rename that publishes them', async () => {
    const folder = newFolder();
    const index = await open(folder);
    await index.commit();
    const events = [];
    const { open: openFile, rename } = fs.promises;
    jest.spyOn(fs.promises, 'open').mockImplementation(async (path, flags) => {
      const file = await openFile(path, flags);
      const sync = file.sync.bind(file);
      file.sync = () => sync().then(() => events.push(path === folder ? 'folder' : path.split('.').at(-1)));
      return file;
    });
    jest.spyOn(fs.promises, 'rename').mockImplementation((from, to) => events.push('rename') && rename(from, to));
    index.put('1', { body: 'x' });
    await index.close();
    expect(events).toEqual(['segment', 'folder', 'manifest', 'folder', 'rename', 'folder']);
  });

  test.each([
    ['ENOSPC', 1, 'Free some space'],
    ['EROFS', 0, 'may read and write'],
  ])('on %s searches go on, the commit fails, and a later one has everything', async (code, goodWrites, remedy) => {
    const folder = newFolder();
    const index = await open(folder);
    index.put('first', { body: 'x' });
    await index.commit();
    const before = filesIn(folder);
    const { writeSync } = fs;
    let writes = 0;
    jest.spyOn(fs, 'writeSync').mockImplementation((...args) => {
      if (writes++ < goodWrites) return writeSync(...args);
      throw systemError(code);
    });
    jest.spyOn(fs.promises, 'writeFile').mockRejectedValue(systemError(code));

    await index.putAll(documents);
    expect(writes).toBe(goodWrites + 1);
    expect(index.search('').total).toBe(2601);
    await expect(index.close()).rejects.toMatchObject({
      code: 'STORAGE_FAILED',
      message: expect.stringContaining(remedy),
    });
    expect(filesIn(folder)).toEqual(before);
    const reader = await open(folder);
    expect(reader.search('').total).toBe(1);
    await reader.close();

    jest.restoreAllMocks();
    await index.close();
    expect(await SearchIndex.check(fileStorage(folder))).toMatchObject({ ok: true, documents: 2601 });
  });

  test('refuses what is not a folder', async () => {
    for (const folder of [undefined, '', 7]) expect(() => fileStorage(folder)).toThrow("'folder'");
    expect(() => fileStorage('x', { cacheSize: -1 })).toThrow("'cacheSize'");
    expect(() => fileStorage('x', { cachesize: 1 })).toThrow("Did you mean 'cacheSize'?");
    const file = join(newFolder(), 'file');
    fs.writeFileSync(file, '');
    await expect(open(file)).rejects.toMatchObject({ code: 'STORAGE_FAILED', message: expect.stringContaining(file) });
  });

  test('has one location for one folder and database, and another for anything else', () => {
    const [folder, copy] = [newFolder(), newFolder()];
    const location = (path, database = 'a') => fileStorage(path).fork(database).location;
    const first = location(folder);
    fs.symlinkSync(folder, join(copy, 'link'));
    fs.copyFileSync(join(folder, 'searchable.folder'), join(copy, 'searchable.folder'));
    expect(location(join(copy, 'link'))).toBe(first);
    const others = [location(copy), location(folder, 'b'), location(folder, ':memory:'), location(folder, ':memory:')];
    fs.rmSync(folder, { recursive: true }); // As the same path on another machine.
    expect(new Set([first, ...others, location(folder)]).size).toBe(6);
  });
});

test('the page cache stays within its size, and keeps what is in use', () => {
  const cache = new PageCache(300);
  const siblings = new Map();
  for (let start = 0; start < 1000; start += 100) {
    cache.add({ bytes: new Uint8Array(100), start, end: start + 100, siblings, used: false });
    siblings.get(0).used = true;
  }
  expect([...siblings.keys()]).toEqual([0, 800, 900]);
  expect(cache.size).toBe(300);
});
