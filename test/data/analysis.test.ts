import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import { analyze, defineAnalyzer, filters } from '../../src/analysis/index.js';
import { resolveAnalyzer } from '../../src/analysis/registry.js';
import { TokenBuffer } from '../../src/analysis/TokenBuffer.js';
import { nextWordBoundary } from '../../src/analysis/unicode/wordBoundaries.js';
import { q, SearchIndex } from '../../src/engine/index.js';
import { MAX_VALUE_LENGTH } from '../../src/schema/document.js';
import { dataPath, readLines } from '../support/data.js';

test('word boundaries are those of WordBreakTest.txt', () => {
  const cases = readLines('WordBreakTest.txt')
    .map(line => line.split('#')[0].trim())
    .filter(Boolean);
  expect(cases).toHaveLength(1944);
  const failed = cases.filter(line => {
    const pieces = line
      .split('÷')
      .slice(1, -1)
      .map(piece => String.fromCodePoint(...piece.split('×').map(code => parseInt(code, 16))));
    const text = pieces.join('');
    const found = [];
    for (let at = 0; at < text.length;) found.push(text.slice(at, (at = nextWordBoundary(text, at))));
    const words = pieces.filter(piece => /[\p{L}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}]/u.test(piece));
    const terms = analyze(text, { tokenizer: 'unicode' }).map(token => token.term);
    return JSON.stringify([found, terms]) !== JSON.stringify([pieces, words]);
  });
  expect(failed).toEqual([]);
});

test.each(['english', 'porter', 'french', 'german', 'russian', 'spanish'])(
  'the %s stemmer matches Snowball',
  language => {
    const [words, stems] = ['voc', 'output'].map(name =>
      readFileSync(dataPath(`snowball/${language}/${name}.txt`), 'utf8').split('\n'),
    );
    const stemmer = language === 'porter' ? filters.porter() : filters.stemmer({ language });
    const analyzer = defineAnalyzer({ tokenizer: 'keyword', filters: [stemmer] });
    expect(words.length).toBeGreaterThan(20_000);
    expect(words.filter((word, line) => (analyze(word, analyzer)[0]?.term ?? '') !== stems[line])).toEqual([]);
  },
);

test("tweets are found by their user's exact name, and by other forms of their words", async () => {
  const tweets = readLines('tweets.csv').map(line => {
    const [, id, , , user, text] = line.trim().slice(1, -1).split('","');
    return { id, user, text };
  });
  expect(tweets).toHaveLength(498);
  const index = await SearchIndex.open({
    fields: { user: { type: 'keyword' }, text: { type: 'text', analyzer: 'english' } },
  });
  for (const { id, user, text } of tweets) index.put(id, { user, text });
  const found = query =>
    index
      .search(query, { limit: 500 })
      .hits.map(hit => hit.key)
      .sort();
  const ids = holds =>
    tweets
      .filter(holds)
      .map(tweet => tweet.id)
      .sort();

  for (const { user } of tweets) expect(found(q.term('user', user))).toEqual(ids(tweet => tweet.user === user));
  expect(ids(tweet => /\bloved\b/i.test(tweet.text))).not.toEqual([]);
  expect(found('loving')).toEqual(ids(tweet => /\blov(e|es|ed|ing|ely)\b/i.test(tweet.text)));
});

test('a value of the greatest length is read to its end', () => {
  const tokens = new TokenBuffer();
  resolveAnalyzer('english', {}, 'test').run('Running '.repeat(MAX_VALUE_LENGTH / 8), tokens);
  expect([tokens.count, tokens.ends[tokens.count - 1]]).toEqual([MAX_VALUE_LENGTH / 8, MAX_VALUE_LENGTH - 1]);
});
