import { expect, test } from '@jest/globals';
import { SearchIndex } from '../../src/engine/index.js';
import { readJsonLines, readLines } from '../support/data.js';

/** nDCG@10 of Lucene 8 with its EnglishAnalyzer: title and body as one field, words joined by OR. */
const LUCENE = { cranfield: 0.367, cisi: 0.384, scifact: 0.683 };
const LUCENE_MEAN = 0.478;

const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;
const dcg = gains => gains.slice(0, 10).reduce((sum, gain, rank) => sum + gain / Math.log2(rank + 2), 0);

async function ndcg(collection) {
  const index = await SearchIndex.open({ fields: { text: {} }, analyzer: 'english' });
  for (const { id, title, body } of readJsonLines(`relevance/${collection}/docs.jsonl`)) {
    index.put(id, { text: `${title} ${body}` });
  }
  const judged = new Map();
  for (const [query, key, gain] of readLines(`relevance/${collection}/qrels.tsv`).map(line => line.split('\t'))) {
    if (Number(gain) > 0) judged.set(query, (judged.get(query) ?? new Map()).set(key, Number(gain)));
  }
  const queries = readJsonLines(`relevance/${collection}/queries.jsonl`).filter(({ id }) => judged.has(id));
  return mean(
    queries.map(({ id, text }) => {
      const gains = judged.get(id);
      const { hits } = index.search(text, { syntax: 'plain', total: false });
      return dcg(hits.map(hit => gains.get(hit.key) ?? 0)) / dcg([...gains.values()].sort((a, b) => b - a));
    }),
  );
}

test('with the english analyzer, ranking is as good as that of Lucene', async () => {
  const scores = {};
  for (const collection of Object.keys(LUCENE)) scores[collection] = await ndcg(collection);
  console.log('nDCG@10', scores, mean(Object.values(scores)));
  for (const [collection, score] of Object.entries(scores))
    expect(score).toBeGreaterThanOrEqual(LUCENE[collection] - 0.01);
  expect(mean(Object.values(scores))).toBeGreaterThanOrEqual(LUCENE_MEAN);
});
