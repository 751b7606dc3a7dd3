import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { match, Percolator, q, SearchIndex } from '../../src/engine/index.js';
import { dataPath } from '../support/data.js';

const fields = { content: { type: 'text' }, polarity: { type: 'number' }, topic: { type: 'keyword' } };
const tweets = parse(readFileSync(dataPath('tweets.csv'))).map(([polarity, , , topic, , content]) => ({
  content,
  polarity: Number(polarity),
  topic,
}));

const says = (tweet, pattern) => new RegExp(`\\b(${pattern})\\b`, 'i').test(tweet.content);

/** Each desk's rule, and the same rule without the engine. */
const DESKS = {
  readers: ['kindle*', tweet => says(tweet, 'kindle\\w*')],
  complaints: ['+"time warner" +polarity:0', tweet => says(tweet, 'time\\W+warner') && tweet.polarity === 0],
  sports: ['+(lebron lakers nike) -kobe', tweet => says(tweet, 'lebron|lakers|nike') && !says(tweet, 'kobe')],
  praise: ['+(love awesome) +polarity:[3 TO *]', tweet => says(tweet, 'love|awesome') && tweet.polarity >= 3],
  dentists: [q.fuzzy('content', 'dentsit', { edits: 1 }), tweet => says(tweet, 'dentist')],
  neutral: ['-polarity:0 -polarity:4', tweet => tweet.polarity === 2],
  politics: [q.term('topic', 'obama'), tweet => tweet.topic === 'obama'],
};

const percolator = new Percolator({ fields });
for (const [desk, [rule]] of Object.entries(DESKS)) percolator.add(desk, rule);
const routes = tweets.map(tweet => percolator.match(tweet));

test.each(Object.keys(DESKS))('routes to %s the tweets that its rule describes', async desk => {
  const [rule, holds] = DESKS[desk];
  const routed = tweets.filter((_, i) => routes[i].includes(desk));
  expect(routed.length).toBeGreaterThan(4);
  expect(routed).toEqual(tweets.filter(holds));

  const index = await SearchIndex.open({ fields });
  tweets.forEach((tweet, key) => index.put(String(key), tweet));
  expect(index.search(rule).total).toBe(routed.length);
});

test('match routes by text alone as the percolator does', () => {
  expect(tweets).toHaveLength(498);
  for (const desk of ['readers', 'sports', 'dentists']) {
    const matched = tweets.map(tweet => match(tweet.content, DESKS[desk][0]) > 0);
    expect(matched).toEqual(routes.map(route => route.includes(desk)));
  }
});
