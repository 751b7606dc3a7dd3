import { describe, expect, test } from '@jest/globals';
import { memoryStorage, q, SearchIndex } from '../../src/engine/index.js';
import { createRandom, seeds } from '../support/random.js';

const WORDS = 'a b c d e f g h i j k l'.split(' ');
const FIELDS = { title: { boost: 2, store: true }, body: {}, tag: { type: 'keyword' } };

function randomDocument(random) {
  const text = most => random.list(1 + random.int(most), () => random.skewed(WORDS)).join(' ');
  return {
    title: random.chance(0.8) ? text(4) : null,
    body: random.chance(0.2) ? [text(5), text(5)] : text(random.chance(0.1) ? 100 : 12),
    tag: random.list(random.int(3), () => random.pick(WORDS)),
  };
}

function randomQuery(random, depth = 2) {
  const field = random.pick(['title', 'body', 'body']);
  const roll = random.int(depth === 0 ? 6 : 14);
  if (roll < 3) return q.term(field, random.pick(WORDS));
  if (roll < 4) return random.chance(0.8) ? q.term('tag', random.pick(WORDS)) : q.all();
  if (roll < 6) return q.phrase(field, random.list(2 + random.int(2), () => random.skewed(WORDS)).join(' '));
  const some = count => random.list(count, () => randomQuery(random, depth - 1));
  if (roll < 9) return q.bool({ should: some(2 + random.int(4)) });
  if (roll < 11) return q.bool({ must: some(2 + random.int(2)) });
  const [must, mustNot, filter] = random.list(3, () => some(random.int(2)));
  return q.bool({ must, mustNot, filter, should: some(1 + random.int(2)) });
}

/** Queries of every kind. Which documents they match is checked against Lucene, in test/servers. */
function anyQuery(random, depth = 2) {
  const word = () => random.pick(WORDS);
  const span = () => q.spanTerm('body', word());
  const inner = () => anyQuery(random, depth - 1);
  const leaves = [
    () => randomQuery(random, 1),
    () => q.phrase('body', `${word()} ${word()} ${word()}`, { slop: random.int(5) }),
    () => q.phrasePrefix('title', `${word()} ${word()}`),
    () => q.terms('tag', [word(), word()]),
    () => random.pick([q.prefix('body', word()), q.wildcard('title', '?'), q.regexp('body', `[${word()}l]`)]),
    () => q.fuzzy('title', word() + word(), { edits: 1 }),
    () => random.pick([q.range('tag', { gte: word() }), q.exists('title')]),
    () => q.spanNear([q.spanOr([span(), span()]), span()], { slop: 1, inOrder: random.chance(0.5) }),
    () => q.spanFirst(q.spanNot(span(), span(), { post: 1 }), 4),
  ];
  const compounds = [
    () => q.disMax(random.list(3, inner), { tieBreaker: random.pick([0, 0.3]) }),
    () => q.bool({ should: random.list(3, inner), minimumShouldMatch: random.int(3) }),
    () => q.bool({ must: [inner()], should: [q.boost(inner(), 0.7)], mustNot: random.list(random.int(2), inner) }),
    () => q.bool({ must: [q.constantScore(inner(), 2), inner()] }),
    () => q.bool({ must: [inner()], filter: [q.exists('title')] }),
  ];
  return random.pick(depth > 0 && random.chance(0.6) ? compounds : leaves)();
}

function expectPartsToAddUp({ value, details }) {
  if (details.length > 0) expect(details.reduce((sum, part) => sum + part.value, 0)).toBeCloseTo(value, 4);
  details.forEach(expectPartsToAddUp);
}

/** BM25 by the book, over every document. Returns a function from a document to its score, or undefined. */
function bruteForce(documents, query) {
  if (query.kind === 'all') return () => 1;
  if (query.kind === 'bool') {
    const [must, should, mustNot, filter] = [query.must, query.should, query.mustNot, query.filter].map((list = []) =>
      list.map(clause => bruteForce(documents, clause)),
    );
    return document => {
      const matches = scorer => scorer(document) !== undefined;
      if (![...must, ...filter].every(matches) || mustNot.some(matches)) return undefined;
      if (must.length + filter.length === 0 && !should.some(matches)) return undefined;
      return [...must, ...should].reduce((sum, scorer) => sum + (scorer(document) ?? 0), 0);
    };
  }
  const valuesOf = document => [document[query.field] ?? []].flat().map(value => value.split(' '));
  const holders = documents.map(document => valuesOf(document).flat()).filter(words => words.length > 0);
  const average = holders.flat().length / holders.length;
  const words = (query.text ?? query.value).split(' ');
  const idf = words.reduce((sum, word) => {
    const docFreq = holders.filter(held => held.includes(word)).length;
    return sum + Math.log(1 + (holders.length - docFreq + 0.5) / (docFreq + 0.5));
  }, 0);
  return document => {
    const values = valuesOf(document);
    const freq = values.flatMap(value =>
      value.filter((_, at) => words.every((word, i) => value[at + i] === word)),
    ).length;
    if (freq === 0) return undefined;
    if (query.field === 'tag') return idf / (1 + 1.2);
    const saturation = 1.2 * (0.25 + (0.75 * values.flat().length) / average);
    return ((FIELDS[query.field].boost ?? 1) * idf * freq) / (freq + saturation);
  };
}

describe('the engine beside a brute-force model', () => {
  test.each(seeds(6))('put, delete, commit, merge and reopen agree with it (seed %d)', async seed => {
    const random = createRandom(seed);
    const storage = memoryStorage();
    const keys = random.list(random.pick([10, 60, 400]), i => `${random.pick(['', 'é', '😀', '\uffff'])}${i}`);
    let index = await SearchIndex.open({ fields: FIELDS, storage });
    let model = new Map();
    let committed = new Map();

    for (let step = 0; step < 120; step++) {
      const roll = random.int(20);
      if (roll < 12) {
        for (const key of random.list(random.pick([1, 1, 5, 80]), () => random.pick(keys))) {
          model.set(key, randomDocument(random));
          index.put(key, model.get(key));
        }
      } else if (roll < 16) {
        for (const key of random.list(random.pick([1, 20]), () => random.pick(keys))) {
          model.delete(key);
          index.delete(key);
        }
      } else if (roll < 19) {
        await (roll === 18 ? index.optimize() : index.commit());
        committed = new Map(model);
      } else {
        index = await SearchIndex.open({ fields: FIELDS, storage });
        model = new Map(committed);
      }

      const query = randomQuery(random);
      const scorer = bruteForce([...model.values()], query);
      const expected = new Map([...model].map(([key, document]) => [key, scorer(document)]));
      const { total, hits } = index.search(query, { limit: keys.length });
      expect(hits.map(hit => hit.key).sort()).toEqual([...model.keys()].filter(key => expected.get(key) >= 0).sort());
      expect(total).toBe(hits.length);
      expect(hits.filter(hit => Math.abs(hit.score - expected.get(hit.key)) > 1e-4)).toEqual([]);
      expect(hits.map(hit => hit.stored.title ?? null)).toEqual(hits.map(hit => model.get(hit.key).title));
    }
  });

  test.each(seeds(3))('pruned top-k equals exhaustive top-k (seed %d)', async seed => {
    const random = createRandom(seed);
    const index = await SearchIndex.open({ fields: { ...FIELDS, title: { boost: 2 } } });
    for (let i = 0; i < 6000; i++) {
      index.put(String(random.int(9000)), randomDocument(random));
      if (i > 3500 && random.chance(0.001 * seed)) await index.commit();
    }
    for (let round = 0; round < 60; round++) {
      const query = randomQuery(random);
      const all = index.search(query, { limit: 9000 }).hits;
      const limit = random.pick([1, 3, 10, 50]);
      expect(index.search(query, { limit, total: false }).hits).toEqual(all.slice(0, limit));
      expect(index.search(query, { limit, offset: 2 })).toMatchObject({
        total: all.length,
        hits: all.slice(2, limit + 2),
      });
      expect(index.search(query, { limit: 0 }).total).toBe(all.length);
    }
  });

  test.each(seeds(1))('every kind of query prunes, counts and explains as it scores (seed %d)', async seed => {
    const random = createRandom(seed);
    const index = await SearchIndex.open({ fields: { ...FIELDS, title: { boost: 2 } } });
    for (let i = 0; i < 1200; i++) {
      index.put(String(random.int(2000)), randomDocument(random));
      if (i === 900) await index.commit();
    }
    for (let round = 0; round < 50; round++) {
      const query = anyQuery(random);
      const ranking = ({ hits }) => hits.map(({ key, score }) => `${key} ${score}`);
      const all = ranking(index.search(query, { limit: 2000 }));
      const best = index.search(query, { limit: 4, explain: true, timeout: random.pick([undefined, 600_000]) });
      expect([best.total, ranking(best)]).toEqual([all.length, all.slice(0, 4)]);
      expect(ranking(index.search(query, { limit: 4, total: false }))).toEqual(all.slice(0, 4));
      for (const { score, explanation } of best.hits) {
        expect(explanation.value).toBe(score);
        expectPartsToAddUp(explanation);
      }
    }
  });

  test('changes made while a merge runs are kept', async () => {
    const random = createRandom(1);
    const index = await SearchIndex.open({ fields: FIELDS });
    const live = new Set();
    for (let i = 0; i < 12_000; i++) {
      index.put(String(i), randomDocument(random));
      live.add(String(i));
      if (i % 3000 === 0) index.search('');
    }
    let merging = true;
    const optimized = index.optimize().then(() => (merging = false));
    let turns = 0;
    for (; merging; turns++) {
      await new Promise(resolve => setImmediate(resolve));
      for (const key of [String(turns), String(11_999 - turns)]) {
        index.delete(key);
        live.delete(key);
      }
      index.put(String(5000 + turns), { body: 'changed' });
      index.search('');
    }
    await optimized;
    expect(turns).toBeGreaterThan(1);
    expect(new Set(index.search('', { limit: 12_000, total: false }).hits.map(hit => hit.key))).toEqual(live);
    expect(index.search('').total).toBe(live.size);
    expect(index.search('changed').total).toBe(turns);
  });
});
