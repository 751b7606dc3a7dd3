import { runInNewContext } from 'node:vm';
import { describe, expect, test } from '@jest/globals';
import { memoryStorage, q, SearchIndex } from '../../src/engine/index.js';
import { createRandom, seeds } from '../support/random.js';

const FIELDS = { body: {}, tag: { type: 'keyword' } };
const WORDS = 'a b c d e f g h'.split(' ');
const QUERIES = ['', 'a', 'b h', '"a b"', '"a a a"', q.term('tag', 'c')];
const answers = index => QUERIES.map(query => index.search(query, { limit: 30 }));

function randomEntries(random, count, keys = count) {
  const text = () => random.list(1 + random.int(9), () => random.skewed(WORDS)).join(' ');
  return random.list(count, () => [String(random.int(keys)), { body: [text(), text()], tag: random.pick(WORDS) }]);
}

describe('writing', () => {
  test('a small buffer, and merges of long lists, change no answer', async () => {
    const entries = randomEntries(createRandom(0), 9000, 20_000);
    const whole = await SearchIndex.open({ fields: FIELDS });
    const pieces = await SearchIndex.open({ fields: FIELDS, bufferSize: 200_000 });
    for (const index of [whole, pieces]) for (const [key, values] of entries) index.put(key, values);
    for (const index of [whole, pieces]) await index.commit();
    expect((await pieces.check()).segments).toBeGreaterThan(1);
    expect(answers(pieces)).toEqual(answers(whole));
    await pieces.optimize();
    expect(answers(pieces)).toEqual(answers(whole));
    expect(await pieces.check()).toEqual(await whole.check());
  });

  test('positions too far out to share a word with their document are kept', async () => {
    const index = await SearchIndex.open({ fields: FIELDS });
    for (let i = 0; i < 5000; i++) index.put(String(i), { body: 'far' });
    index.put('long', { body: [...Array(300).fill('end far'), 'far end'] });
    expect(index.search('"far end"').hits).toMatchObject([{ key: 'long' }]);
    await index.commit();
    expect(await index.check()).toMatchObject({ ok: true });
  });

  test.each(seeds(2))('changes and searches in the middle of a bulk load keep their order (seed %d)', async seed => {
    const random = createRandom(seed);
    const index = await SearchIndex.open({ fields: FIELDS, bufferSize: 300_000 });
    const model = new Map();
    function* entries() {
      for (const [key, values] of randomEntries(random, 6000, 4000)) {
        model.set(key, values);
        yield [key, values];
      }
    }
    let loading = true;
    const loaded = index
      .putAll(entries())
      .then(() => index.optimize())
      .finally(() => (loading = false));
    let turns = 0;
    for (; loading; turns++) {
      await new Promise(resolve => setImmediate(resolve));
      for (const [key, values] of randomEntries(random, 20, 4000)) {
        if (random.chance(0.5)) {
          index.delete(key);
          model.delete(key);
        } else {
          index.put(key, values);
          model.set(key, values);
        }
      }
      if (random.chance(0.3)) expect(index.search('').total).toBe(model.size);
    }
    await loaded;
    expect(turns).toBeGreaterThan(2);
    const expected = await SearchIndex.open({ fields: FIELDS });
    await expected.putAll(model);
    expect(answers(index)).toEqual(answers(expected));
  });

  test('putAll takes any iterable of pairs, from any realm, and keeps what came before a bad one', async () => {
    const index = await SearchIndex.open({ fields: FIELDS });
    await index.putAll(runInNewContext("new Map([['1', { body: ['a'], tag: new Set(['b']) }]])"));
    async function* stream() {
      yield ['2', { body: 'a' }];
      yield { key: '3' };
    }
    await expect(index.putAll(stream())).rejects.toThrow('[key, values] pairs');
    await expect(index.putAll(undefined)).rejects.toThrow('[key, values] pairs');
    expect(index.search('a').total).toBe(2);
  });

  test('single updates leave segments and storage level', async () => {
    const random = createRandom(0);
    const storage = memoryStorage();
    const index = await SearchIndex.open({ fields: FIELDS, storage });
    await index.putAll(randomEntries(random, 2000, 200));
    await index.commit();
    const first = await index.check();
    for (const [i, [key, values]] of randomEntries(random, 1000, 200).entries()) {
      index.put(key, values);
      if (i % 10 === 9) await index.commit();
      else index.search('', { limit: 0 });
    }
    const last = await index.check();
    expect(last.segments).toBeLessThanOrEqual(10);
    expect(last.bytes).toBeLessThan(first.bytes * 2);
    expect((await storage.blobs.list()).length).toBeLessThanOrEqual(last.segments * 2 + 1);
  });

  test('closing an index that was only searched writes nothing', async () => {
    const storage = memoryStorage();
    const reader = await SearchIndex.open({ fields: FIELDS, storage });
    reader.search('a');
    await reader.close();
    expect(await storage.readHead()).toBeUndefined();
    expect(() => reader.search('a')).toThrow('closed');
  });

  test('bad options are named', async () => {
    await expect(SearchIndex.open({ fields: FIELDS, bufferSize: 0 })).rejects.toThrow("'bufferSize'");
    await expect(SearchIndex.open({ fields: FIELDS, storage: './index' })).rejects.toThrow('fileStorage(folder)');
  });
});
