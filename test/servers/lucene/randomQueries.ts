import { q } from '../../../src/engine/index.js';

/** Makes queries from the words of real documents, so that most of them match something. */
export function queryMaker(random, documents, stopWords) {
  const field = () => random.pick(['body', 'body', 'body', 'title']);
  /** Neighbouring words of one document, of which the first and the last are no stop words. */
  const passage = (name, length) => {
    for (;;) {
      const words = [random.pick(documents)[name] ?? ''].flat().join(' ').split(' ');
      const found = words.slice(random.int(words.length)).slice(0, length);
      if (found.length === length && [found[0], found.at(-1)].every(end => end && !stopWords.includes(end)))
        return found;
    }
  };
  const word = name => passage(name, 1)[0];
  const some = (least, most, make) => random.list(least + random.int(most - least + 1), make);
  const start = text => text.slice(0, 2 + random.int(4));

  const misspell = text => {
    const at = random.int(text.length);
    const [before, here, next, after] = [text.slice(0, at), text[at], text.charAt(at + 1), text.slice(at + 2)];
    return before + random.pick([`x${next}`, `e${here}${next}`, next || here, next + here]) + after;
  };
  const wildcard = text => text.replace(/./g, char => (random.chance(0.25) ? random.pick(['?', '*']) : char));
  const regexp = text => {
    const vary = char =>
      random.pick([
        '.',
        '.*',
        `${char}+`,
        `${char}?`,
        `[${char}aeiou]`,
        '[^aeiou]',
        '[a-m]{1,3}',
        `(${char}|st|)`,
        '\\w',
        '\\D',
        '@',
      ]);
    const varied = text.replace(/./g, char => (random.chance(0.3) ? vary(char) : char)).replaceAll('|)', '|())');
    const [low, high] = [random.int(120), random.int(2000)];
    const special = [
      `<${low}-${high}>`,
      `${start(text)}.*&.*(s|ed)`,
      `"${text}"|#`,
      '\\d{2,}',
      `.*${text[0]}.&[a-f]@&.{4,7}`,
    ];
    return random.chance(0.75) ? varied : random.pick(special);
  };
  /** Some of a passage's words, perhaps out of order or one of them twice. */
  const loosePhrase = name => {
    const words = passage(name, 2 + random.int(5)).filter(
      (_, i, all) => i % (all.length - 1) === 0 || random.chance(0.4),
    );
    if (random.chance(0.2)) words.splice(random.int(words.length + 1), 0, random.pick(words));
    return (random.chance(0.3) ? words.reverse() : words).join(' ');
  };

  function span(name, words, depth) {
    const inner = () => span(name, words, depth - 1);
    const roll = depth === 0 ? 0 : random.int(10);
    if (roll < 2) return q.spanTerm(name, random.pick(words));
    if (roll < 6) return q.spanNear(some(2, 3, inner), { slop: random.int(12), inOrder: random.chance(0.5) });
    if (roll < 8) return q.spanOr(some(2, 3, inner));
    if (roll < 9) return q.spanNot(inner(), inner(), { pre: random.int(4), post: random.int(4) });
    return q.spanFirst(inner(), 1 + random.int(60));
  }

  const bounds = (lower, upper) => ({ [random.pick(['gt', 'gte'])]: lower, [random.pick(['lt', 'lte'])]: upper });
  const spanLeaf = name => {
    const words = passage(name, 6).filter(found => !stopWords.includes(found));
    return span(name, words, 1 + random.int(3));
  };
  const sloppyLeaf = name => q.phrase(name, loosePhrase(name), { slop: 1 + random.int(10) });
  const LEAVES = [
    name => q.term(name, word(name)),
    () =>
      q.terms(
        'tag',
        some(1, 4, () => start(word('title'))),
      ),
    name => q.match(name, passage(name, 3).join(' '), { operator: random.pick(['and', 'or']) }),
    name => q.phrase(name, passage(name, 2 + random.int(3)).join(' ')),
    name => {
      const words = passage(name, 2);
      return q.phrasePrefix(
        name,
        `${words[0]} ${stopWords.includes(words[1].slice(0, 4)) ? words[1] : words[1].slice(0, 4)}`,
      );
    },
    name => q.prefix(name, start(word(name))),
    name => q.wildcard(name, wildcard(word(name))),
    name => q.regexp(name, regexp(word(name))),
    name => {
      const options = {
        edits: random.int(3),
        prefixLength: random.pick([0, 0, 1, 3]),
        transpositions: random.chance(0.7),
      };
      return q.fuzzy(name, misspell(random.chance(0.3) ? misspell(word(name)) : word(name)), options);
    },
    name => {
      const lower = word(name);
      return q.range(
        random.pick([name, 'tag']),
        bounds(lower, random.chance(0.5) ? `${lower.slice(0, 2)}z` : word(name)),
      );
    },
    () => q.range('size', bounds(...random.list(2, () => random.pick(documents).size ?? 0))),
    () => (random.chance(0.8) ? q.exists(random.pick(['size', 'tag'])) : q.all()),
    sloppyLeaf,
    sloppyLeaf,
    spanLeaf,
    spanLeaf,
    spanLeaf,
  ];

  function tree(depth = random.pick([0, 0, 1, 2])) {
    if (depth === 0) return random.pick(LEAVES)(field());
    const inner = () => tree(random.int(depth));
    const roll = random.int(10);
    if (roll === 0) return q.disMax(some(1, 3, inner), { tieBreaker: 0.1 });
    if (roll === 1) return random.chance(0.5) ? q.boost(inner(), 2) : q.constantScore(inner());
    const [must, mustNot, filter] = random.list(3, () => (random.chance(0.3) ? some(1, 2, inner) : []));
    return q.bool({
      must,
      mustNot,
      filter,
      should: some(1, 6, inner),
      minimumShouldMatch: random.pick([0, 0, 1, 2, 3]),
    });
  }

  const OPERANDS = [
    word,
    word,
    name =>
      word(name)
        .toUpperCase()
        .replace(/^(AND|OR|NOT)$/, 'x'),
    name => `${word(name)}\\ ${word(name)}`,
    name => `"${passage(name, 2 + random.int(2)).join(' ')}"`,
    name => `"${loosePhrase(name)}"~${random.int(8)}`,
    name => `${misspell(word(name))}~${random.pick(['', '1', '2', '0.6', '0.8'])}`,
    name => `${start(word(name))}*`,
    name => `${word(name)[0]}${wildcard(word(name).slice(1))}?`,
    // Lucene's parser lower-cases the whole expression, and so turns \D into \d.
    name => `/${regexp(word(name)).replaceAll('\\D', '[^0-9]')}/`,
    name => {
      const lower = word(name);
      return `${random.pick(['[', '{'])}${lower} TO ${random.pick([`${lower.slice(0, 3)}z`, `"${word(name)}"`, '*'])}${random.pick([']', '}'])}`;
    },
  ];

  function string(outer = 'body', depth = 2) {
    return some(1, 4, index => {
      const name = random.chance(0.2) ? field() : undefined;
      const operand =
        depth > 0 && random.chance(0.2)
          ? `(${string(name ?? outer, depth - 1)})`
          : random.pick(OPERANDS)(name ?? outer);
      const operator = index === 0 ? '' : random.pick([' ', ' ', ' ', ' OR ', ' OR ', ' AND ', ' || ', ' && ']);
      const sign = random.chance(0.25) ? random.pick(['+', '-', 'NOT ', '!']) : '';
      return `${operator}${sign}${name ? `${name}:` : ''}${operand}${random.chance(0.1) ? '^2.5' : ''}`;
    }).join('');
  }

  const SIGNS = [...'()()""[]{}^~+-!/\\   ', ' AND ', ' OR ', ' NOT ', ' TO ', 'title:', '^2', '~1'];
  /** Mostly not well formed. */
  const jumble = () => some(1, 6, () => (random.chance(0.5) ? `${word('body')} ` : random.pick(SIGNS))).join('');

  return { tree, string, jumble };
}
