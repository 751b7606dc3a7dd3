import { beforeAll, describe, expect, test } from '@jest/globals';
import { memoryStorage, q, SearchIndex } from '../../src/engine/index.js';
import { createRandom } from '../support/random.js';

// Postings take another form for a single block, for several, and for a dense term. These words have each.
const SHARES = { rare: 0.005, scarce: 0.02, usual: 0.035, common: 0.06, dense: 0.4, every: 1 };
const WORDS = [...Object.keys(SHARES), 'early', 'late'];
const SIZE = 9000;

function randomWords(random, number) {
  const shares = { ...SHARES, early: Number(number < 300), late: Number(number > SIZE - 1000) };
  const words = WORDS.filter(word => random.chance(shares[word])).flatMap(word =>
    random.list(1 + random.int(random.chance(0.02) ? 90 : 3), () => [random.int(1000), word]),
  );
  return words.sort((a, b) => a[0] - b[0]).map(([, word]) => word);
}

describe.each(['one segment', 'merged segments', 'deleted documents'])('terms of every density, in %s', shape => {
  const random = createRandom(shape.length);
  const documents = new Map();
  let index;

  beforeAll(async () => {
    index = await SearchIndex.open({ fields: { body: { type: 'text' } }, storage: memoryStorage() });
    for (let number = 0; number < SIZE; number++) {
      const key = String(number).padStart(4, '0');
      documents.set(key, randomWords(random, number));
      index.put(key, { body: documents.get(key).join(' ') });
      if (shape === 'merged segments' && number % 4000 === 3999) await index.commit();
    }
    await index.optimize();
    for (const key of shape === 'deleted documents' ? documents.keys() : []) {
      if (random.chance(0.1) && documents.delete(key)) index.delete(key);
    }
  });

  test('pass the check', async () => expect((await index.check()).problems).toEqual([]));

  test('match what a scan of the texts does, and rank the same when pruned', () => {
    const texts = [...documents].map(([key, words]) => [key, ` ${words.join(' ')} `]);
    for (let round = 0; round < 60; round++) {
      const words = random.list(1 + random.int(3), () => random.pick(WORDS));
      const terms = words.map(word => q.term('body', word));
      const [query, matches] = random.pick([
        [q.bool({ must: terms }), text => words.every(word => text.includes(` ${word} `))],
        [q.bool({ should: terms }), text => words.some(word => text.includes(` ${word} `))],
        [q.phrase('body', words.join(' ')), text => text.includes(` ${words.join(' ')} `)],
      ]);
      const expected = texts.filter(([, text]) => matches(text)).map(([key]) => key);
      const all = index.search(query, { limit: SIZE }).hits.map(({ key, score }) => `${key} ${score}`);
      expect(all.map(hit => hit.slice(0, 4)).sort()).toEqual(expected);
      const limit = random.pick([1, 10, 200]);
      const { total, hits } = index.search(query, { limit });
      expect([total, hits.map(({ key, score }) => `${key} ${score}`)]).toEqual([expected.length, all.slice(0, limit)]);
    }
  });
});

test("a rare word's hidden documents set no score for the others to beat", async () => {
  const index = await SearchIndex.open({ fields: { body: { type: 'text' }, shown: { type: 'boolean' } } });
  for (let number = 0; number < 2000; number++) {
    index.put(String(number), { body: number < 20 ? 'rare common' : 'common', shown: number >= 17 });
  }
  const { hits, total, cursor } = index.search('rare common', { within: 'shown:true', limit: 4 });
  expect([hits.map(hit => hit.key), total]).toEqual([['17', '18', '19', '100'], 1983]);
  expect(cursor).toBeDefined();
  const all = index.search('rare common', { limit: 19, total: false });
  expect(index.search('rare common', { limit: 2, after: all.cursor }).hits.map(hit => hit.key)).toEqual(['9', '100']);
});

test.each([3, 300, 100_000])('pages sorted by one of %i values are those of sorting all matches', async values => {
  const random = createRandom(values);
  const fields = { body: { type: 'text' }, price: { type: 'number' }, rank: { type: 'number' } };
  const index = await SearchIndex.open({ fields });
  for (let number = 0; number < SIZE; number++) {
    const price = random.chance(0.002) ? null : random.int(values);
    index.put(String(number), { body: randomWords(random, number).join(' '), price, rank: number });
  }
  await index.optimize();
  for (let number = 0; number < SIZE; number += 7) index.delete(String(number));
  for (const query of ['', 'rare', 'common', 'every', 'early', 'late OR scarce', '"dense every"']) {
    for (const direction of ['asc', 'desc', 'asc nulls first', 'desc nulls first']) {
      const orderBy = random.pick([{ price: direction }, { rank: direction }, { price: direction, rank: 'desc' }]);
      const all = index.search(query, { orderBy, limit: SIZE });
      const scores = new Map(index.search(query, { limit: SIZE }).hits.map(hit => [hit.key, hit.score]));
      expect(all.hits.every(hit => hit.score === scores.get(hit.key))).toBe(true);
      for (const offset of [0, random.int(all.total - 10), all.total - 12].filter(offset => offset >= 0)) {
        const after = offset > 0 ? index.search(query, { orderBy, limit: offset }).cursor : undefined;
        const { hits, total } = index.search(query, { orderBy, after });
        expect([hits, total]).toEqual([all.hits.slice(offset, offset + 10), scores.size]);
      }
    }
  }
});

test.each([1, 2])('a range filters, adds to and counts what a scan does, with up to %i values each', async most => {
  const random = createRandom(1);
  const index = await SearchIndex.open({ fields: { body: { type: 'text' }, price: { type: 'number' } } });
  const rows = random.list(SIZE, number => ({
    body: randomWords(random, number).join(' '),
    price: random.list(most === 1 ? 1 : random.int(3), () => random.int(400)),
  }));
  rows.forEach((row, number) => index.put(String(number), row));
  // A few terms are read as postings, many as bits when listed, and most from the column alone.
  for (const lt of [5, 60, 380]) {
    const range = q.range('price', { gte: 2, lt });
    const inRange = row => row.price.some(price => price >= 2 && price < lt);
    expect(index.search(range).total).toBe(rows.filter(inRange).length);
    for (const word of ['rare', 'common', 'every']) {
      const term = q.term('body', word);
      const hasWord = row => row.body.includes(word);
      for (const [query, matches] of [
        [q.bool({ must: [term], filter: [range] }), row => hasWord(row) && inRange(row)],
        [q.bool({ should: [term, range] }), row => hasWord(row) || inRange(row)],
      ]) {
        const { total, hits } = index.search(query);
        expect(total).toBe(rows.filter(matches).length);
        expect(hits).toEqual(index.search(query, { limit: SIZE }).hits.slice(0, 10));
      }
    }
  }
});
