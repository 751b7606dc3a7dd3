import { expect, jest, test } from '@jest/globals';
import { BlockPostings } from '../../src/engine/codec/BlockPostings.js';
import { q, SearchIndex } from '../../src/engine/index.js';
import { createRandom, seeds } from '../support/random.js';

const FIELDS = {
  body: { type: 'text', store: true },
  title: { type: 'text', sortable: true, store: 'compressed' },
  tag: { type: 'keyword' },
  price: { type: 'number' },
  due: { type: 'date' },
  done: { type: 'boolean' },
  place: { type: 'geo' },
};
/** In the order that a dictionary has them. */
const NAMES = [
  '_x',
  '10',
  'a b',
  'ab',
  'Ångström',
  'apple',
  'Apple',
  'Banana',
  'eclair',
  'Éclair',
  'Łódź',
  'Øre',
  'Straße',
  'street',
  'Zoo',
];

async function indexOf(documents) {
  const index = await SearchIndex.open({ fields: FIELDS });
  documents.forEach((document, i) => index.put(String(i).padStart(3, '0'), document));
  return index;
}

const keysOf = result => result.hits.map(hit => Number(hit.key));

function allPages(index, query, options) {
  const hits = [];
  let after;
  do {
    const page = index.search(query, { ...options, after });
    expect(page.hits.length > 0 || after === undefined).toBe(true);
    hits.push(...page.hits);
    after = page.cursor;
  } while (after);
  return hits;
}

test.each(['title', 'tag'])('%s sorts as a dictionary does', async field => {
  const index = await indexOf(NAMES.toReversed().map(name => ({ [field]: name })));
  const sorted = keysOf(index.search('', { orderBy: { [field]: 'asc' }, limit: 99 })).map(key => NAMES.at(-1 - key));
  expect(sorted).toEqual(NAMES);
  expect(sorted).toEqual(NAMES.toSorted(new Intl.Collator('en').compare));
});

test.each(seeds(4))('orders, offsets and cursors agree with sorting a list (seed %i)', async seed => {
  const random = createRandom(seed);
  const some = make => (random.chance(0.2) ? [] : random.list(seed > 1 && random.chance(0.2) ? 2 : 1, make));
  const index = await SearchIndex.open({ fields: FIELDS });
  const documents = new Map();
  for (let i = 0; i < 300; i++) {
    const key = String(random.int(240));
    documents.set(key, {
      body: random.list(1 + random.int(3), () => random.pick(['red', 'green', 'blue'])).join(' '),
      title: some(() => random.pick(NAMES)),
      tag: some(() => random.skewed(NAMES)),
      price: some(() => (random.int(40) - 20) / 4),
      due: some(() => new Date(random.int(20) * 1e11 - 5e11)),
      done: some(() => random.chance(0.5)),
    });
    index.put(key, documents.get(key));
    if (random.chance(0.01)) index.search(''); // Starts another segment.
  }
  if (seed % 2) await index.optimize();

  for (let round = 0; round < 10; round++) {
    const query = random.pick(['', 'red', 'red blue']);
    const order = random.list(1 + random.int(3), () => [
      random.pick(['title', 'tag', 'price', 'due', 'done', '$score']),
      random.pick(['asc', 'desc', 'DESC', 'asc nulls first']),
    ]);
    const rank = (hit, name, how) => {
      const values = name === '$score' ? [hit.score] : documents.get(hit.key)[name];
      const numbers = values.map(value => (typeof value === 'string' ? NAMES.indexOf(value) : Number(value)));
      if (numbers.length === 0) return how.endsWith('first') ? -1e99 : 1e99;
      return /desc/i.test(how) ? -Math.max(...numbers) : Math.min(...numbers);
    };
    const expected = index.search(query, { limit: 999 }).hits.sort((a, b) => {
      const differences = order.map(([name, how]) => rank(a, name, how) - rank(b, name, how));
      return differences.find(Boolean) ?? (a.key < b.key ? -1 : 1);
    });
    const orderBy = order.map(([name, how]) => ({ [name]: how }));
    expect(index.search(query, { orderBy, offset: 3, limit: 5 })).toMatchObject({
      total: expected.length,
      hits: expected.slice(3, 8),
    });
    expect(allPages(index, query, { orderBy, limit: 10 + random.int(50), total: random.chance(0.5) })).toEqual(
      expected,
    );
  }
  expect(allPages(index, 'red blue', { limit: 7 })).toEqual(index.search('red blue', { limit: 999 }).hits);
});

test('a sorted search stops reading when its time is up', async () => {
  const index = await indexOf(Array.from({ length: 5000 }, (_, price) => ({ body: 'red green blue', price })));
  let clock = 0;
  const now = jest.spyOn(performance, 'now').mockImplementation(() => clock++);
  const positions = jest.spyOn(BlockPostings.prototype, 'positions');
  try {
    // To score even one hit, the phrase has to be looked for until it is found, which is never.
    expect(index.search('red OR "red blue"', { orderBy: { price: 'asc' }, timeout: 10 }).timedOut).toBe(true);
    expect(positions.mock.calls.length).toBeLessThan(2000);
  } finally {
    now.mockRestore();
    positions.mockRestore();
  }
});

test('numbers sort by every digit', async () => {
  const index = await indexOf([{ price: 9007199254740993n }, { price: 9007199254740992n }, { price: -Infinity }]);
  expect(allPages(index, '', { orderBy: { price: 'asc' }, limit: 1 }).map(hit => Number(hit.key))).toEqual([2, 1, 0]);
});

test('distance is the shortest way, over the date line and the pole', async () => {
  const places = [
    { lat: 0, lon: 170 },
    null,
    { lat: 0, lon: -179.5 },
    [
      { lat: 50, lon: 0 },
      { lat: 2, lon: 179.5 },
    ],
    { lat: 89, lon: -0.5 },
  ];
  const index = await indexOf(places.map(place => ({ place })));
  const degrees = (from, direction) =>
    allPages(index, '', { orderBy: { place: { from, direction } }, limit: 2 }).map(({ key, distance }) => [
      Number(key),
      distance && Number((distance / 111_195).toFixed(2)),
    ]);
  const nearest = [
    [2, 1],
    [3, 2],
    [0, 9.5],
    [4, 91],
  ];
  expect(degrees({ lat: 0, lon: 179.5 })).toEqual([...nearest, [1, undefined]]);
  expect(degrees({ lat: 0, lon: 179.5 }, 'desc')).toEqual([...nearest.toReversed(), [1, undefined]]);
  expect(degrees({ lat: 89, lon: 179.5 })[0]).toEqual([4, 2]);
});

test('a write between two pages neither repeats nor skips a hit', async () => {
  const index = await indexOf(Array(6).fill({ body: 'red' }));
  const first = index.search('red', { limit: 2 });
  index.put('100', { body: 'blue' });
  const second = index.search('red', { limit: 2, after: first.cursor });
  index.delete('003');
  index.delete('100');
  const third = index.search('red', { limit: 2, after: second.cursor });
  expect([first, second, third].map(keysOf)).toEqual([
    [0, 1],
    [2, 3],
    [4, 5],
  ]);
  expect(third.cursor).toBeUndefined();
});

test('a cursor that was changed, or is of another search, is refused', async () => {
  const index = await indexOf(Array(3).fill({ body: 'red green', price: 1 }));
  const { cursor } = index.search('red', { limit: 1 });
  for (const [query, options] of [
    ['green', { after: cursor }],
    ['red', { after: cursor, orderBy: { price: 'asc' } }],
    ['red', { after: `X${cursor.slice(1)}` }],
    ['red', { after: cursor.slice(0, -1) }],
    ['red', { after: '' }],
    ['red', { after: 3 }],
  ]) {
    expect(() => index.search(query, options)).toThrow("'after' is not a cursor of this search");
  }
});

test('within narrows the matches and leaves their scores', async () => {
  const index = await indexOf([{ body: 'red' }, { body: 'red blue' }, { body: 'blue', done: true }]);
  const all = index.search('red');
  expect(index.search('red', { within: 'blue' })).toMatchObject({ total: 1, hits: [all.hits[1]] });
  expect(keysOf(index.search('', { within: q.term('done', true) }))).toEqual([2]);
  expect(index.search('red', { within: '' })).toEqual(all);
});

test('only the chosen stored fields come back', async () => {
  const index = await indexOf([{ body: 'red', title: 'Red' }]);
  const stored = storedFields => index.search('red', { storedFields }).hits[0].stored;
  expect([undefined, ['body'], []].map(stored)).toEqual([{ body: 'red', title: 'Red' }, { body: 'red' }, {}]);
});

test.each([
  [{ orderBy: { body: 'asc' } }, 'INVALID_OPTION', 'sortable: true'],
  [{ orderBy: { prize: 'asc' } }, 'UNKNOWN_FIELD', "Did you mean 'price'?"],
  [{ orderBy: { price: 'up' } }, 'INVALID_OPTION', "'asc' or 'desc'"],
  [{ orderBy: 'price' }, 'INVALID_OPTION', 'an object such as'],
  [{ orderBy: { place: 'asc' } }, 'INVALID_OPTION', 'from: { lat, lon }'],
  [{ storedFields: ['price'] }, 'INVALID_OPTION', 'store: true'],
  [{ offset: 1e9 }, 'LIMIT_EXCEEDED', "'after'"],
])('%j is refused', async (options, code, message) => {
  const index = await indexOf([]);
  expect(() => index.search('', options)).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining(message) }),
  );
});
