import { expect, test } from '@jest/globals';
import { SearchIndex } from '../../src/engine/index.js';
import { createRandom, seeds } from '../support/random.js';

const FIELDS = { body: { type: 'text' }, tag: { type: 'keyword' }, price: { type: 'number' }, due: { type: 'date' } };

async function indexOf(documents) {
  const index = await SearchIndex.open({ fields: FIELDS });
  documents.forEach((document, i) => index.put(String(i), document));
  return index;
}

test.each(seeds(5))('facets and selections agree with counting a list (seed %i)', async seed => {
  const random = createRandom(seed);
  const some = make => [...new Set(random.list(random.int(seed % 2 ? 2 : 4), make))];
  const index = await indexOf([]);
  const documents = new Map();
  for (let i = 0; i < 400; i++) {
    const key = String(random.int(300));
    documents.set(key, {
      body: random.pick(['red', 'blue']),
      tag: some(() => random.skewed([...'abcdef'])),
      price: some(() => random.int(30) - 5),
      due: some(() => Date.UTC(2020 + random.int(4), random.int(12))),
    });
    index.put(key, documents.get(key));
    if (random.chance(0.01)) index.search(''); // Starts another segment.
  }
  const ranges = [{ lt: 10 }, { gte: 10, lte: 20 }, { name: 'most', gt: 0 }, { gt: 99 }];
  const inRange = { '*-10': n => n < 10, '10-20': n => n >= 10 && n <= 20, most: n => n > 0, '99-*': n => n > 99 };
  const bucketsOf = {
    tag: document => document.tag,
    price: document => Object.keys(inRange).filter(name => document.price.some(inRange[name])),
    due: document => document.due.map(time => String(new Date(time).getUTCFullYear())),
  };
  const values = { tag: [...'abcdef'], price: Object.keys(inRange), due: ['2020', '2021', '2022', '2023'] };

  for (let round = 0; round < 20; round++) {
    const chosen = Object.fromEntries(
      Object.entries(values).map(([name, all]) => [name, all.filter(() => random.chance(0.2))]),
    );
    const passes = (document, name) =>
      !chosen[name].length || chosen[name].some(value => bucketsOf[name](document).includes(value));
    const matches = ignored =>
      [...documents.values()].filter(
        document =>
          document.body === 'red' && Object.keys(chosen).every(name => name === ignored || passes(document, name)),
      );
    const buckets = name =>
      values[name].map(value => ({
        value,
        count: matches(name).filter(document => bucketsOf[name](document).includes(value)).length,
      }));
    const { total, hits, facets, facetStats } = index.search('red', {
      limit: 999,
      facets: {
        tag: { limit: 4, selected: chosen.tag },
        price: { ranges, selected: chosen.price },
        due: { interval: 'year', selected: chosen.due },
      },
      facetStats: ['price'],
    });
    expect(new Set(hits.map(hit => documents.get(hit.key)))).toEqual(new Set(matches()));
    expect(total).toBe(matches().length);
    expect(facets).toEqual({
      tag: buckets('tag')
        .filter(({ count }) => count)
        .sort((a, b) => b.count - a.count)
        .slice(0, 4),
      price: buckets('price'),
      due: buckets('due').flatMap(({ value, count }) => (count ? { value: new Date(value), count } : [])),
    });
    const prices = matches('price').flatMap(document => document.price);
    const sum = prices.reduce((a, b) => a + b, 0);
    expect(facetStats.price).toEqual({
      count: prices.length,
      sum,
      min: prices.length ? Math.min(...prices) : null,
      max: prices.length ? Math.max(...prices) : null,
      average: prices.length ? sum / prices.length : null,
    });
  }
});

test.each([
  ['week', 'UTC', '2024-01-07T23:59Z', '2024-01-01T00:00Z'],
  ['quarter', 'UTC', '1969-12-31T12:00Z', '1969-10-01T00:00Z'],
  ['month', 'Europe/Prague', '2024-03-31T22:30Z', '2024-03-31T22:00Z'],
  ['day', 'Europe/Prague', '2024-10-27T22:30Z', '2024-10-26T22:00Z'],
  ['day', 'America/Sao_Paulo', '2018-11-04T12:00Z', '2018-11-04T03:00Z'], // A day without a midnight.
  ['day', 'America/Havana', '2023-11-05T05:30Z', '2023-11-05T04:00Z'], // And one with two.
  ['hour', 'Asia/Kolkata', '2024-05-05T10:15Z', '2024-05-05T09:30Z'],
])('the %s in %s of %s starts at %s', async (interval, timeZone, due, start) => {
  const index = await indexOf([{ due }, { due: start }, { due: new Date(start).getTime() - 1 }]);
  const { total, facets } = index.search('', { facets: { due: { interval, timeZone, selected: [new Date(start)] } } });
  expect(facets.due).toEqual([
    { value: expect.any(Date), count: 1 },
    { value: new Date(start), count: 2 },
  ]);
  expect(total).toBe(2);
});

test('a month as a bound means all of it', async () => {
  const index = await indexOf([{ due: '2024-02-29' }, { due: '2024-03-31T23:00Z' }, { due: '2024-04-01' }]);
  const ranges = [{ lt: '2024-03' }, { gte: '2024-03', lte: '2024-03' }, { gt: '2024-03' }];
  expect(index.search('', { facets: { due: { ranges } } }).facets.due.map(({ count }) => count)).toEqual([1, 1, 1]);
});

test('numbers keep their digits, and no matches give no statistics', async () => {
  const index = await indexOf([{ price: 9007199254740993n }, { price: '1.50' }]);
  expect(index.search('', { facets: ['price'] }).facets.price.map(({ value }) => value)).toEqual([
    1.5,
    '9007199254740993',
  ]);
  expect(index.search('nothing', { facets: ['tag'], facetStats: ['price'] })).toMatchObject({
    facets: { tag: [] },
    facetStats: { price: { count: 0, sum: 0, min: null, max: null, average: null } },
  });
});

test.each([
  [{ facets: ['body'] }, 'tokenize: false'],
  [{ facets: ['tags'] }, "Did you mean 'tag'?"],
  [{ facets: 'tag' }, 'a list of fields'],
  [{ facets: { tag: { ranges: [] } } }, 'number or date'],
  [{ facets: { tag: { limt: 1 } } }, "Did you mean 'limit'?"],
  [{ facets: { tag: { selected: 'a' } } }, 'a list'],
  [{ facets: { price: { ranges: [{ lt: 'cheap' }] } } }, 'a number'],
  [{ facets: { price: { ranges: [{ lt: 1 }], selected: ['x'] } } }, 'among *-1'],
  [{ facets: { due: { interval: 'fortnight' } } }, 'one of year'],
  [{ facets: { due: { interval: 'day', timeZone: 'Mars' } } }, 'a time zone'],
  [{ facetStats: ['tag'] }, 'number or date'],
])('%j is refused', async (options, message) => {
  const index = await indexOf([]);
  expect(() => index.search('', options)).toThrow(message);
});
