import fs from 'node:fs';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { describe, expect, test } from '@jest/globals';
import { contentSize } from '../../src/engine/codec/blob.js';
import { checkSegment } from '../../src/engine/checking/checkSegment.js';
import { MemorySource } from '../../src/engine/codec/ByteSource.js';
import { q, SearchIndex } from '../../src/engine/index.js';
import { Segment } from '../../src/engine/segments/Segment.js';
import { fileStorage } from '../../src/storage/fileStorage.js';
import { BULKY_FIELDS, bulkyDocuments, filesIn, flipBit, largestFile, newFolder } from '../storage/folders.js';
import { HostileStorage } from '../storage/HostileStorage.js';
import { createRandom, seeds } from '../support/random.js';

const FIELDS = { body: { store: true }, tag: { type: 'keyword' } };
const contentOf = index =>
  Object.fromEntries(index.search('x', { limit: 1000 }).hits.map(hit => [hit.key, hit.stored.body]));

/** Changes the index in several segments, and returns what it should hold then. */
function change(index, before, random) {
  const after = { ...before };
  for (let i = 0; i < 12; i++) {
    const key = String(random.int(30));
    if (i % 4 === 1) {
      index.delete(key);
      delete after[key];
    } else {
      index.put(key, { body: (after[key] = `x ${random.int(1e6)}`), tag: key });
    }
    if (i % 6 === 0) index.search('');
  }
  return after;
}

/** Fails `action` at each of its steps in turn. */
async function atEveryStep(seed, commitsBefore, action, fatal, examine) {
  for (let step = 0; ; step++) {
    const random = createRandom(seed * 100 + step);
    const storage = new HostileStorage(random);
    const index = await SearchIndex.open({ fields: FIELDS, storage });
    let before = {};
    for (let i = 0; i < commitsBefore; i++) {
      before = change(index, before, random);
      await index.commit();
    }
    const after = change(index, before, random);
    storage.failIn(step, fatal);
    const succeeded = await index[action]().then(
      () => true,
      () => false,
    );
    if (!storage.recover()) return expect(step).toBeGreaterThan(5);
    const reopened = await SearchIndex.open({ fields: FIELDS, storage });
    expect(succeeded ? [after] : [before, after]).toContainEqual(contentOf(reopened));
    expect(await reopened.check()).toMatchObject({ ok: true });

    const final = await examine({ index, reopened, after, random });
    expect(contentOf(await SearchIndex.open({ fields: FIELDS, storage }))).toEqual(final);
    expect([...storage.stored.keys()].map(name => name.split('.')[1]).sort()).toEqual(['manifest', 'segment']);
  }
}

const CASES = seeds(2).flatMap(seed => [
  ['commit', 0, seed],
  ['commit', 2, seed],
  ['optimize', 2, seed],
]);

describe('a storage that fails', () => {
  test.each(CASES)(
    'a crash at any step of %s after %d commits leaves one whole, and no orphans (seed %d)',
    (action, commits, seed) =>
      atEveryStep(seed, commits, action, true, async ({ reopened, random }) => {
        const final = change(reopened, contentOf(reopened), random);
        await reopened.optimize();
        return final;
      }),
  );

  test.each(CASES)(
    'after a failure at any step of %s after %d commits, the next loses nothing (seed %d)',
    (action, commits, seed) =>
      atEveryStep(seed, commits, action, false, async ({ index, after, random }) => {
        expect(contentOf(index)).toEqual(after);
        const final = change(index, after, random);
        await index.optimize();
        return final;
      }),
  );
});

describe('damaged blobs', () => {
  async function committed(random) {
    const storage = new HostileStorage(random);
    const index = await SearchIndex.open({ fields: FIELDS, storage });
    change(index, change(index, {}, random), random);
    await index.commit();
    return storage;
  }

  test.each(seeds(3))('any change to a blob is refused by its name (seed %d)', async seed => {
    const random = createRandom(seed);
    const storage = await committed(random);
    const blobs = [...storage.stored];
    for (let round = 0; round < 60; round++) {
      const [name, bytes] = random.pick(blobs);
      const at = random.int(bytes.length);
      const damaged = random.pick([
        bytes.with(at, bytes[at] ^ (1 << random.int(8))),
        bytes.with(at % 12, bytes[at % 12] ^ (1 << random.int(8))),
        bytes.slice(0, at),
        Buffer.concat([bytes], bytes.length + 1 + random.int(9000)),
        Buffer.alloc(bytes.length),
        random.pick(blobs.filter(([, other]) => Buffer.compare(other, bytes) !== 0))[1],
        undefined,
      ]);
      storage.stored.set(name, damaged);
      const error = { code: 'CORRUPT_INDEX', blob: name, message: expect.stringContaining(name) };
      await expect(SearchIndex.open({ fields: FIELDS, storage })).rejects.toMatchObject(error);
      expect(await SearchIndex.check(storage)).toMatchObject({ ok: false, problems: [{ blob: name }] });
      storage.stored.set(name, bytes);
    }
  });

  test('a blob of a newer format is refused, and not called damaged', async () => {
    const storage = await committed(createRandom(0));
    const manifest = Buffer.from(storage.stored.get(storage.head));
    manifest.writeUInt32LE(2, 4);
    manifest.writeUInt32LE(crc32(manifest.subarray(0, 8)), 8);
    storage.stored.set(storage.head, manifest);
    await expect(SearchIndex.open({ fields: FIELDS, storage })).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
    await expect(SearchIndex.check(storage)).rejects.toMatchObject({ code: 'UNSUPPORTED_FORMAT' });
  });

  test('the checker finds faults that checksums cannot', async () => {
    const storage = new HostileStorage();
    const index = await SearchIndex.open({ fields: FIELDS, storage });
    for (const key of ['a', 'b', 'c']) index.put(key, { body: `x ${key}`, tag: key });
    await index.commit();
    const [, bytes] = [...storage.stored].find(([name]) => name.endsWith('.segment'));
    const { keys, indexed } = new Segment(new MemorySource(bytes)).directory;
    const checkWith = (at, byte) => () => [...checkSegment('s', new Segment(new MemorySource(bytes.with(at, byte))))];
    expect(checkWith(0, bytes[0])).not.toThrow();
    expect(checkWith(keys.offset + keys.length - 1, 0)).toThrow('dictionary out of order');
    expect(checkWith(indexed[0].norms.offset, 9)).toThrow('wrong statistics in the field "body"');
    expect(checkWith(indexed[1].column.offset + 2, 0)).toThrow('wrong column in the field "tag"');
  });
});

describe('damage in a file that is read by position', () => {
  async function build() {
    const folder = newFolder();
    const documents = bulkyDocuments(1500);
    const open = () => SearchIndex.open({ fields: BULKY_FIELDS, storage: fileStorage(folder, { cacheSize: 0 }) });
    const index = await open();
    await index.putAll(documents);
    await index.close();
    return { folder, documents, open, path: largestFile(folder) };
  }

  test('searches give the right answer or name the blob, and are right again once it is mended', async () => {
    const { documents, open, path } = await build();
    const random = createRandom(0);
    const queries = ['w1', '"w0 w1"', 'w2 w30', ...random.list(9, () => q.term('tag', random.pick(documents)[1].tag))];
    const index = await open();
    const right = queries.map(query => index.search(query, { limit: 3 }));
    const outcomes = new Set();
    for (let round = 0; round < 40; round++) {
      // The terms and postings come first, and are a small part of the file.
      const at = random.int(round % 4 === 0 ? contentSize(fs.statSync(path).size) : 130_000);
      flipBit(path, at, round % 8);
      queries.forEach((query, i) => {
        let answer;
        try {
          answer = index.search(query, { limit: 3 });
        } catch (error) {
          expect(error).toMatchObject({ code: 'CORRUPT_INDEX', blob: basename(path) });
        }
        if (answer) expect(answer).toEqual(right[i]);
        outcomes.add(Boolean(answer));
      });
      if (round % 10 === 0) expect((await index.check()).problems).toMatchObject([{ blob: basename(path) }]);
      flipBit(path, at, round % 8);
    }
    expect(outcomes.size).toBe(2);
    expect(queries.map(query => index.search(query, { limit: 3 }))).toEqual(right);
    await index.close();
  });

  test('a merge that meets damage publishes nothing, and loses no change', async () => {
    const { folder, open, path } = await build();
    const index = await open();
    const before = filesIn(folder);
    flipBit(path, 600_000);
    index.put('new', { body: 'fresh' });
    await expect(index.optimize()).rejects.toMatchObject({ code: 'CORRUPT_INDEX', blob: basename(path) });
    expect(filesIn(folder)).toEqual(before);
    flipBit(path, 600_000);
    await index.optimize();
    expect(await index.check()).toMatchObject({ ok: true, documents: 1501, segments: 1 });
    await index.close();
  });

  test('a file that is cut short is noticed, whether it is open or not', async () => {
    const { open, path } = await build();
    const index = await open();
    fs.truncateSync(path, 1_100_000);
    const error = { code: 'CORRUPT_INDEX', blob: basename(path) };
    expect(() => index.search('w1')).toThrow(expect.objectContaining(error));
    await expect(open()).rejects.toMatchObject(error);
    await index.close();
  });

  test('an index that has lost its head is not taken for an empty one', async () => {
    const { folder, open } = await build();
    for (const name of [...filesIn(folder, '.head'), 'searchable.index']) {
      fs.renameSync(join(folder, name), join(folder, 'aside'));
      await expect(open()).rejects.toMatchObject({ code: 'CORRUPT_INDEX' });
      expect(await SearchIndex.check(fileStorage(folder))).toMatchObject({ ok: false });
      fs.renameSync(join(folder, 'aside'), join(folder, name));
    }
  });
});
