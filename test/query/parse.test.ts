import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { checkQuery } from '../../src/query/checkQuery.js';
import { parseQuery } from '../../src/query/parseQuery.js';
import { q } from '../../src/query/q.js';
import { printQuery } from './printQuery.js';
import { typedText } from './typedText.js';

const words = text => ({ kind: 'match', text });
const strict = text => parseQuery(text, { syntax: 'strict' });
const RUNS = { seed: 1, numRuns: 1500 };

describe.each(['strict', 'lenient'])('%s syntax', syntax => {
  test.each([
    ['', q.all()],
    ['title:"annual report"~5', q.phrase('title', 'annual report', { slop: 5 })],
    [
      'title:index^2 OR body:index',
      q.bool({ should: [q.boost(q.match('title', 'index'), 2), q.match('body', 'index')] }),
    ],
    [
      'a:(trout~1 fish* te?t)',
      q.bool({ should: [q.fuzzy('a', 'trout', { edits: 1 }), q.prefix('a', 'fish'), q.wildcard('a', 'te?t')] }),
    ],
    ['a:/[mb]oat/', q.regexp('a', '[mb]oat')],
    ['a:[b TO "c d"}', q.range('a', { gte: 'b', lt: 'c d' })],
    ['salary:>=-100', q.range('salary', { gte: '-100' })],
    ['due:<2024-03-01T10:00Z', q.range('due', { lt: '2024-03-01T10:00Z' })],
    ['a:*', q.exists('a')],
    ['a:\\(1\\+1\\)\\ x', q.match('a', '(1+1) x')],
  ])('reads %s', (text, tree) => expect(parseQuery(text, { syntax })).toEqual(tree));

  test('a printed query parses to the same tree', () => {
    let parsed = 0;
    const property = fc.property(typedText, text => {
      let tree;
      try {
        tree = parseQuery(text, { syntax });
      } catch (error) {
        return void expect([syntax, error.code]).toEqual(['strict', 'QUERY_SYNTAX']);
      }
      parsed++;
      expect(parseQuery(printQuery(tree), { syntax })).toEqual(tree);
    });
    fc.assert(property, RUNS);
    expect(parsed).toBeGreaterThan(300);
  });
});

test.each([
  ['a "b', 2],
  ['a (b', 2],
  ['a b)', 3],
  ['a AND', 5],
  ['OR a', 0],
  ['a^x', 2],
  ['a [b c]', 2],
  ['a /b[c/', 4],
  ['a:b:c', 2],
])('strict syntax points at the fault in %s', (text, position) => {
  expect(() => strict(text)).toThrow(expect.objectContaining({ code: 'QUERY_SYNTAX', position }));
});

test.each([
  ...['c++ .net', 'tele-sales', 'info@example.com', 'https://example.com/a_(b)?q=x*&y=~1', '10:30', 'what?', 'why?!'],
  ...[
    'php: basics',
    '搜索?引擎',
    'C:\\Users\\bob',
    '/usr/bin/env',
    'a - b',
    '--force',
    '5" disk',
    'java AND',
    '<a@b.c>',
  ],
])('lenient syntax reads %s as text', text => {
  expect(parseQuery(text, { allowedFields: ['title'] })).toEqual(words(text));
});

test('lenient syntax keeps the part that parses', () => {
  expect(parseQuery('title:trout (fish')).toEqual(q.bool({ should: [q.match('title', 'trout'), words('fish')] }));
});

test('plain syntax has no operators', () => {
  expect(parseQuery('-a AND title:"b"*', { syntax: 'plain' })).toEqual(words('-a AND title:"b"*'));
});

test('lenient syntax never throws, and gives a sound tree that survives JSON', () => {
  const options = fc.record({ operator: fc.constantFrom('and', 'or'), prefix: fc.boolean() });
  const property = fc.property(fc.oneof(typedText, fc.string({ unit: 'binary' })), options, (text, chosen) => {
    const tree = parseQuery(text, chosen);
    checkQuery(tree);
    expect(JSON.parse(JSON.stringify(tree))).toEqual(tree);
  });
  fc.assert(property, RUNS);
});

test('q builds frozen data that survives JSON', () => {
  const tree = q.bool({
    must: [q.terms('a', [1n << 70n, new Date(0)]), q.range('b', { gt: -Infinity, lt: undefined })],
  });
  expect(JSON.parse(JSON.stringify(tree))).toEqual(tree);
  expect([tree, tree.must, tree.must[0].values].every(Object.isFrozen)).toBe(true);
});
