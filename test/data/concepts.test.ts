import { EntitySchema } from '@mikro-orm/core';
import { expect, test } from '@jest/globals';
import { defineSearchable } from '../../src/index.js';
import { readJsonLines, readLines } from '../support/data.js';
import { openOrm } from '../support/orm.js';

const COLLECTIONS = ['cranfield', 'cisi', 'scifact'];
const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;
const docsOf = name => readJsonLines(`relevance/${name}/docs.jsonl`);

async function openTexts(rows, fields = { title: {}, body: {} }) {
  const text = { type: 'text' };
  const Text = new EntitySchema({
    name: 'Text',
    properties: { id: { type: 'number', primary: true }, title: text, body: text },
  });
  defineSearchable(Text, { analyzer: 'english', fields });
  const app = await openOrm([Text]);
  await app.save(em => rows.forEach(({ title, body }, i) => em.create(Text, { id: i + 1, title, body })));
  return { Text, service: app.searcher() };
}

async function ndcgOf(name, shape) {
  const docs = docsOf(name);
  const { Text, service } = await openTexts(docs.map(shape));
  const gains = new Map();
  for (const [query, doc, gain] of readLines(`relevance/${name}/qrels.tsv`).map(line => line.split('\t'))) {
    if (Number(gain) > 0) gains.set(query, (gains.get(query) ?? new Map()).set(doc, Number(gain)));
  }
  const dcg = ranked => ranked.slice(0, 10).reduce((sum, gain, i) => sum + gain / Math.log2(i + 2), 0);
  const scores = [];
  for (const { id, text } of readJsonLines(`relevance/${name}/queries.jsonl`).filter(({ id }) => gains.has(id))) {
    const { hits } = await service.search(Text, text, { concept: true, hydrate: false });
    const judged = gains.get(id);
    scores.push(
      dcg(hits.map(hit => judged.get(docs[hit.key - 1].id) ?? 0)) / dcg([...judged.values()].sort((a, b) => b - a)),
    );
  }
  return mean(scores);
}

test.each([
  ['one field', ({ title, body }) => ({ title: '', body: `${title} ${body}` })],
  ['two fields', doc => doc],
])(
  'concept search reaches a mean nDCG@10 of 0.497 with title and body as %s',
  async (layout, shape) => {
    const scores = [];
    for (const name of COLLECTIONS) scores.push(await ndcgOf(name, shape));
    process.stdout.write(`nDCG@10, ${layout}: ${[...scores, mean(scores)].map(score => score.toFixed(4)).join(' ')}\n`);
    expect(mean(scores)).toBeGreaterThanOrEqual(0.497);
  },
  300_000,
);

test('clusters separate a mix of the three collections', async () => {
  const all = COLLECTIONS.map(docsOf);
  const rows = Array.from({ length: 900 }, (_, i) => all[i % 3][Math.floor(i / 3) * 4]);
  const { Text, service } = await openTexts(rows);
  for (const [query, options] of [
    ['', {}],
    ['', { clusters: 3 }],
    ['', { limit: 900, clusters: 3 }],
    ['', { limit: 900 }],
    ['results analysis method', {}],
    ['system', {}],
  ]) {
    const clusters = await service.cluster(Text, query, { ...options, hydrate: false });
    const largest = clusters.map(({ hits }) =>
      Math.max(...[0, 1, 2].map(n => hits.filter(hit => hit.key % 3 === n).length)),
    );
    const purity = mean(largest) / mean(clusters.map(({ hits }) => hits.length));
    process.stdout.write(`purity ${purity.toFixed(3)}: ${clusters.map(({ label }) => label).join(', ')}\n`);
    expect(purity).toBeGreaterThanOrEqual(0.9);
  }
}, 120_000);

test('job postings get labels, completions and corrections that read as people write', async () => {
  const rows = readJsonLines('jobs.jsonl').map(({ title, description }) => ({ title, body: description ?? '' }));
  const { Text, service } = await openTexts(rows, { title: { boost: 2 }, body: {} });
  for (const query of ['engineer', 'health', 'analyst', '']) {
    const clusters = await service.cluster(Text, query);
    process.stdout.write(`${query}: ${clusters.map(({ label, hits }) => `${label} (${hits.length})`).join(', ')}\n`);
    for (const { label, results } of clusters) {
      expect(label).toMatch(/^\p{L}\S+( \S+){0,2}$/u);
      expect(results.some(({ title, body }) => `${title} ${body}`.replace(/\s+/g, ' ').includes(label))).toBe(true);
    }
    expect(new Set(clusters.map(({ label }) => label)).size).toBe(clusters.length);
  }
  expect(await service.suggest(Text, 'engineeri')).toEqual(['engineering']);
  expect(await service.suggest(Text, 'project ', { limit: 1 })).toEqual(['Project Manager']);
  expect(await service.suggest(Text, 'department of h')).toContain('Department of Health');
  expect(await service.didYouMean(Text, 'title:"civl enginer" -intern')).toBe('title:"civil engineer" -intern');
  expect(await service.didYouMean(Text, 'engineers')).toBeUndefined();
}, 120_000);
