import { expect, jest, test } from '@jest/globals';
import { Percolator, q, SearchIndex } from '../../src/engine/index.js';
import { MemoryDocument } from '../../src/engine/memory/MemoryDocument.js';
import { createRandom, seeds } from '../support/random.js';
import { FIELDS, randomDocument, randomQuery } from './randomMatching.js';

function percolatorOf(queries) {
  const percolator = new Percolator({ fields: FIELDS });
  for (const [id, query] of Object.entries(queries)) percolator.add(id, query);
  return percolator;
}

test('returns the matching queries in the order in which they were added', () => {
  const percolator = percolatorOf({ wild: '*eer', java: '+java -sales', calm: '-urgent', cheap: 'price:[* TO 9]' });
  expect(percolator.match({ body: 'Java engineer', title: 'Engineer' })).toEqual(['wild', 'java', 'calm']);
  expect(percolator.match({ body: 'Urgent: Java sales', price: 5 })).toEqual(['cheap']);
  expect(percolator.match({})).toEqual(['calm']);
});

test('replaces and removes queries', () => {
  const percolator = percolatorOf({ a: 'java', b: 'java' });
  percolator.add('a', 'rust');
  expect([percolator.size, percolator.match({ title: 'java' })]).toEqual([2, ['b']]);
  expect([percolator.remove('b'), percolator.remove('b'), percolator.size]).toEqual([true, false, 1]);
  expect(percolator.match({ title: 'java rust' })).toEqual(['a']);
});

test('bad input is refused, and changes nothing', () => {
  const percolator = percolatorOf({ a: 'java' });
  const refusal = code => expect.objectContaining({ code });
  expect(() => percolator.add('a', q.term('titel', 'x'))).toThrow(refusal('UNKNOWN_FIELD'));
  expect(() => percolator.add(1, 'x')).toThrow(refusal('INVALID_VALUE'));
  expect(() => percolator.match({ title: 'java', price: 'dear' })).toThrow(refusal('INVALID_VALUE'));
  expect(() => percolator.match({ titel: 'java' })).toThrow(refusal('UNKNOWN_FIELD'));
  expect(() => percolator.match(null)).toThrow(refusal('INVALID_VALUE'));
  expect(() => new Percolator({})).toThrow(refusal('INVALID_OPTION'));
  expect([percolator.match({}), percolator.match({ title: 'java' })]).toEqual([[], ['a']]);
});

test('never runs a query whose required terms the document lacks', () => {
  const percolator = new Percolator({ fields: FIELDS });
  for (let i = 0; i < 500; i++) {
    const shapes = [`+common +w${i}`, `"common w${i}"`, `w${i}x*`, `(w${i} v${i}) -other`, `+w${i} +price:[1 TO 99]`];
    shapes.forEach((query, shape) => percolator.add(`${i}/${shape}`, query));
  }
  const score = jest.spyOn(MemoryDocument.prototype, 'score');
  expect(percolator.match({ title: 'common w7 w7xy', price: 3 })).toEqual(['7/0', '7/1', '7/2', '7/3', '7/4']);
  expect(score).toHaveBeenCalledTimes(5);
  score.mockRestore();
});

test.each(seeds(3))('agrees with a SearchIndex, seed %i', async seed => {
  const random = createRandom(seed);
  const documents = random.list(60, () => randomDocument(random));
  const index = await SearchIndex.open({ fields: FIELDS });
  documents.forEach((values, key) => index.put(String(key), values));
  const percolator = new Percolator({ fields: FIELDS });
  const queries = new Map();
  for (let step = 0; step < 500; step++) {
    const id = String(random.int(400));
    queries.delete(id);
    if (random.chance(0.1)) percolator.remove(id);
    else percolator.add(id, ...queries.set(id, randomQuery(random)).get(id));
  }

  const expected = documents.map(() => []);
  for (const [id, [query, options]] of queries) {
    for (const { key } of index.search(query, { ...options, limit: 60 }).hits) expected[key].push(id);
  }
  expect(expected.flat().length).toBeGreaterThan(2000);
  expect(documents.map(values => percolator.match(values))).toEqual(expected);
});
