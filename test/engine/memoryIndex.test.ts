import { describe, expect, test } from '@jest/globals';
import { analyze } from '../../src/analysis/index.js';
import { match, MemoryIndex, q, SearchIndex } from '../../src/engine/index.js';
import { createRandom, seeds } from '../support/random.js';
import { FIELDS, randomDocument, randomQuery } from './randomMatching.js';

const refusal = (code, text) => expect.objectContaining({ code, message: expect.stringContaining(text) });

test('scores a query over fields with their own analyzers', () => {
  const doc = new MemoryIndex();
  doc.addField('content', 'Field guides to trouts and winter fishing', 'english');
  doc.addField('source', 'The park service');
  const score = doc.search('+source:park +trout~ +fish* guide~');
  expect(score).toBeGreaterThan(doc.search('+source:park +trout~ +fish* salmon~'));
  expect(score).toBeLessThanOrEqual(1);
  expect(doc.search('+source:forest +trout')).toBe(0);
});

test('a match scores above 0 and at most 1, whatever its boost', () => {
  const doc = new MemoryIndex().addField('body', 'trout');
  for (const query of [q.bool({ filter: [q.term('body', 'trout')] }), 'trout^0', 'trout^1000000000', '']) {
    expect(doc.search(query)).toBeGreaterThan(0);
    expect(doc.search(query)).toBeLessThanOrEqual(1);
  }
});

test('a field that the document lacks matches nothing', () => {
  const doc = new MemoryIndex().addField('body', 'title trout');
  for (const query of ['title:trout', q.range('price', { gt: 1 }), q.geoDistance('at', { lat: 0, lon: 0 }, 9)]) {
    expect(doc.search(query)).toBe(0);
  }
  expect(doc.search('title:trout', { syntax: 'strict' })).toBe(0);
  expect(doc.search('trout', { searchFields: ['title'] })).toBe(0);
  expect(doc.search('trout -title:trout')).toBeGreaterThan(0);
  expect(new MemoryIndex().search('trout')).toBe(0);
});

test('takes ready tokens, keywords and values', () => {
  const doc = new MemoryIndex()
    .addTokens('body', analyze('Guides to trouts', 'english'), 'english')
    .addTokens('raw', ['Big', { term: 'Large', position: 0 }, 'Fish'], 'whitespace')
    .addKeywords('tags', ['Fly Fishing', 'x', 'x'])
    .addValue('price', [12, 111]);
  const found = ['body:"guide to trout"', 'raw:"Large Fish"', 'tags:"Fly Fishing"', 'price:[11 TO 20]'];
  const missed = ['body:"guide trout"', 'raw:"Big Large"', 'tags:Fly', 'price:[13 TO 20]'];
  expect([...found, ...missed].filter(query => doc.search(query) > 0)).toEqual(found);
});

test('a field can be added to after a search, and no phrase spans two values', () => {
  const doc = new MemoryIndex().addField('body', 'brown');
  expect(doc.search('tro*')).toBe(0);
  doc.addField('body', 'trout');
  expect(doc.search('+tro* +brown')).toBeGreaterThan(0);
  expect(doc.search('"brown trout"~100')).toBe(0);
});

test('reset forgets the text and the fields, and one query is read anew for another analyzer', () => {
  const doc = new MemoryIndex().addField('body', 'trouts', 'english');
  expect(doc.search('trouts')).toBeGreaterThan(0);
  expect(doc.reset().search('trouts')).toBe(0);
  expect(doc.addField('body', 'trout').search('trouts')).toBe(0);
});

test('a tree that is changed between two searches is read again', () => {
  const tree = { kind: 'term', field: 'content', value: 'a' };
  const queries = [tree, q.bool({ must: [q.boost(tree, 2)] })];
  for (const query of queries) expect(match('a', query)).toBeGreaterThan(0);
  tree.value = 'b';
  for (const query of queries) expect(match('a', query)).toBe(0);
});

test('prints its terms', () => {
  const doc = new MemoryIndex().addField('body', 'b a b').addKeywords('tags', ['X y']).addValue('price', 1.5);
  expect(String(doc)).toBe('body (text)\n  "a" at 1\n  "b" at 0, 2\ntags (keyword)\n  "X y"\nprice (number)\n  1.5');
});

test('bad input is refused by name, and changes nothing', () => {
  const doc = new MemoryIndex().addField('body', 'trout');
  expect(() => doc.addField('body', 'x', 'english')).toThrow(refusal('INVALID_VALUE', 'MemoryIndex.body'));
  expect(() => doc.addField('title', {})).toThrow(refusal('INVALID_VALUE', 'title'));
  expect(() => doc.addField('title', 'x', 'englsh')).toThrow(refusal('UNKNOWN_ANALYZER', "'english'"));
  expect(() => doc.addField(undefined, 'x')).toThrow(refusal('INVALID_VALUE', 'name'));
  expect(() => doc.addTokens('title', ['a', 'b', { term: 'c', position: 0 }])).toThrow(
    refusal('INVALID_VALUE', 'never fall'),
  );
  expect(() => doc.addValue('price', NaN)).toThrow(refusal('INVALID_VALUE', 'price'));
  expect(() => doc.search(7)).toThrow(refusal('INVALID_QUERY', '7'));
  expect(() => doc.search('x', { operater: 'and' })).toThrow(refusal('INVALID_OPTION', "'operator'"));
  expect(() => doc.search('"x', { syntax: 'strict' })).toThrow(expect.objectContaining({ code: 'QUERY_SYNTAX' }));
  expect(String(doc)).toBe('body (text)\n  "trout" at 0');
});

describe('memory', () => {
  test('serves 10 MB of text, and lets go of it afterwards', () => {
    const doc = new MemoryIndex();
    const empty = doc.byteSize;
    const page = Array.from({ length: 20_000 }, (_, i) => `w${i}`).join(' ');
    doc.addField('body', `${`${page} `.repeat(Math.ceil(1e7 / page.length))}the end`);
    expect(doc.search('+"w19999 the end" +w1234* +w19998~1')).toBeGreaterThan(0);
    expect(doc.search('"end the"')).toBe(0);
    expect(doc.byteSize).toBeGreaterThan(1e7);
    expect(doc.reset().byteSize).toBe(empty);
  });

  test('reuses its buffers, and stays bounded on endless new words', () => {
    const doc = new MemoryIndex().addField('line', 'disk almost full on node');
    const first = doc.byteSize;
    expect(doc.reset().byteSize).toBe(first);
    let most = 0;
    for (let i = 0; i < 150_000; i++) most = Math.max(most, doc.reset().addField('line', `node ${i}`).byteSize);
    expect(most).toBeLessThan(3e6);
  });
});

describe('match', () => {
  test('is the one-call form', () => {
    expect(match('Disk almost full on node 7', 'disk')).toBeGreaterThan(0);
    expect(match('Disk almost full on node 7', 'disk empty', { operator: 'and' })).toBe(0);
    expect(match('Disks', 'content:disk')).toBe(0);
    expect(match('Disks', 'content:disk', { analyzer: 'english' })).toBeGreaterThan(0);
  });

  test('analyzes a query once, but does not keep every query for ever', () => {
    const seen = [];
    const analyzer = { tokenizer: text => (seen.push(text), text.split(' ')) };
    const times = () => seen.filter(text => text === 'needle').length;
    for (let i = 0; i < 3; i++) expect(match('hay needle', 'needle', { analyzer })).toBeGreaterThan(0);
    expect(times()).toBe(1);
    for (let i = 0; i < 300; i++) match('hay', `${'x'.repeat(4000)}${i}`);
    match('hay needle', 'needle', { analyzer });
    expect(times()).toBe(2);
  });

  test('can be called by an analyzer that it runs', () => {
    const analyzer = { tokenizer: text => text.split(' ').filter(word => !match(word, 'secret')) };
    expect(match('open secret door', '"open door"', { analyzer })).toBeGreaterThan(0);
  });
});

test.each(seeds(3))('matches and scores as a SearchIndex of that one document does, seed %i', async seed => {
  const random = createRandom(seed);
  const queries = random.list(120, () => randomQuery(random));
  const doc = new MemoryIndex();
  let matches = 0;
  for (const values of random.list(15, () => randomDocument(random))) {
    const index = await SearchIndex.open({ fields: FIELDS });
    index.put('1', values);
    doc.reset();
    for (const [name, value] of Object.entries(values)) {
      if (FIELDS[name].type === 'text') doc.addField(name, value, FIELDS[name].analyzer);
      else if (FIELDS[name].type === 'keyword') doc.addKeywords(name, value);
      else doc.addValue(name, value);
    }
    for (const [query, options] of queries) {
      const [hit] = index.search(query, options).hits;
      const expected = hit ? Math.max(1 - 1 / (1 + hit.score), Number.EPSILON) : 0;
      const score = doc.search(query, options);
      if (score !== expected)
        expect({ values, query, options, score }).toEqual({ values, query, options, score: expected });
      if (hit) matches++;
    }
  }
  expect(matches).toBeGreaterThan(200);
});
