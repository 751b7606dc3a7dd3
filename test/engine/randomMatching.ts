import { q } from '../../src/engine/index.js';

/* Random documents and queries of every kind, over so few words that they often meet. */

const WORDS = 'a the ab abc abd bab cab cats cat fishing fish é 𝒳y b c'.split(' ');
const TAGS = ['red', 'Red', 'read', 'blue sky', '𝒳y', '𝒴y', ''];

export const FIELDS = {
  title: { type: 'text' },
  body: { type: 'text', analyzer: 'english' },
  tags: { type: 'keyword' },
  price: { type: 'number' },
  due: { type: 'date' },
  open: { type: 'boolean' },
  place: { type: 'geo' },
};

const words = (random, most) => random.list(1 + random.int(most), () => random.skewed(WORDS)).join(' ');
const day = random => new Date(Date.UTC(2024, random.int(3), 1 + random.int(2)));
const point = random => ({ lat: random.int(5) - 2, lon: random.int(5) - 2 });

export function randomDocument(random) {
  const some = make => (random.chance(0.7) ? make() : random.list(random.chance(0.2) ? 40 : random.int(3), make));
  const values = {
    title: some(() => words(random, 4)),
    body: some(() => words(random, random.chance(0.2) ? 120 : 8)),
    tags: some(() => random.pick(TAGS)),
    price: some(() => random.int(60) - 10),
    due: day(random),
    open: random.chance(0.5),
    place: some(() => point(random)),
  };
  return Object.fromEntries(
    Object.entries(values).filter(([name]) => name in { title: 1, body: 1 } || random.chance(0.7)),
  );
}

function randomSpan(random, field, depth) {
  const inner = () => randomSpan(random, field, depth - 1);
  if (depth === 0 || random.chance(0.3)) return q.spanTerm(field, random.skewed(WORDS));
  return random.pick([
    () => q.spanNear([inner(), inner()], { slop: random.int(3), inOrder: random.chance(0.5) }),
    () => q.spanOr([inner(), inner()]),
    () => q.spanNot(inner(), inner()),
    () => q.spanFirst(inner(), random.int(4)),
  ])();
}

function randomTree(random, depth) {
  const text = random.pick(['title', 'body']);
  const word = () => random.pick(WORDS);
  const clauses = most => random.list(random.int(most + 1), () => randomTree(random, depth - 1));
  const leaves = [
    () => q.term(text, word()),
    () => q.terms('tags', [random.pick(TAGS), random.pick(TAGS)]),
    () => q.match(text, words(random, 3), { operator: random.pick(['and', 'or']), fuzzy: random.chance(0.2) }),
    () => q.phrase(text, words(random, 3), { slop: random.int(3) }),
    () => q.phrasePrefix(text, words(random, 2)),
    () => q.prefix(text, random.pick(['a', 'ab', 'fishin', 'fishing', '𝒳', ''])),
    () => q.wildcard(text, random.pick(['a?', '*b', 'c*s', 'a\\b*', '?y'])),
    () => q.regexp(text, random.pick(['ab[cd]', 'a?b', 'cat|fish', '.'])),
    () => q.fuzzy(text, word(), { edits: random.int(3), prefixLength: random.int(3) }),
    () => q.range('price', { gte: random.int(30) - 10, lt: random.int(60) }),
    () => q.range('tags', { gte: random.pick(TAGS), lte: random.pick(TAGS) }),
    () => q.range('due', { gt: day(random) }),
    () => q.term('due', '2024-02'),
    () => q.term('open', random.chance(0.5)),
    () => q.exists(random.pick(Object.keys(FIELDS))),
    () => q.all(),
    () => q.geoDistance('place', point(random), random.int(300_000)),
    () => q.geoBox('place', { south: -1, west: random.int(3) - 2, north: 1, east: 1 }),
    () => randomSpan(random, text, 2),
  ];
  const compounds = [
    () => q.bool({ must: clauses(2), should: clauses(2), mustNot: clauses(1), filter: clauses(1) }),
    () => q.bool({ should: clauses(4), minimumShouldMatch: random.int(4) }),
    () => q.bool({ mustNot: clauses(2) }),
    () => q.disMax(clauses(3)),
    () => q.boost(randomTree(random, depth - 1), random.int(3)),
    () => q.constantScore(randomTree(random, depth - 1)),
  ];
  return random.pick(depth > 0 && random.chance(0.6) ? compounds : leaves)();
}

function randomString(random) {
  const word = () => random.pick(WORDS);
  const clause = () =>
    random.pick(['', '', '+', '-']) +
    random.pick([
      word(),
      `${word()}*`,
      `${word()}~1`,
      `"${words(random, 2)}"`,
      `title:${word()}`,
      'tags:red',
      'price:[0 TO 9]',
    ]);
  return random.list(1 + random.int(3), clause).join(' ');
}

/** A query, and the options to read it with. */
export function randomQuery(random) {
  if (random.chance(0.7)) return [randomTree(random, 2), undefined];
  const options = random.pick([undefined, undefined, { operator: 'and' }, { prefix: true }, { fuzzy: true }]);
  return [randomString(random), options];
}
