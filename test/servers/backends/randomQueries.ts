import { expect } from '@jest/globals';
import { EntitySchema } from '@mikro-orm/core';
import { defineSearchable, q } from '../../../src/index.js';
import { readJsonLines } from '../../support/data.js';
import { openOrm } from '../../support/orm.js';
import { createRandom, seeds } from '../../support/random.js';

const TEXTS = ['title', 'company', 'description', 'skills'];

async function openPostings(search, rows) {
  const text = { type: 'text' };
  const Posting = new EntitySchema({
    name: 'Posting',
    properties: {
      id: { type: 'number', primary: true },
      ...Object.fromEntries([...TEXTS, 'category'].map(name => [name, text])),
      salary: { type: 'double' },
      posted: { type: 'date', nullable: true },
    },
  });
  const english = { analyzer: 'english' };
  const fields = { title: english, company: {}, description: english, skills: {}, category: { tokenize: false } };
  defineSearchable(Posting, { fields: { ...fields, salary: {}, posted: {} } });
  const app = await openOrm([Posting], { search });
  await app.save(em => rows.forEach(row => em.create(Posting, row)));
  return { errors: app.errors, keys: query => app.keys(Posting, query) };
}

function randomQuery(random, rows, depth = 0) {
  const row = random.pick(rows);
  const field = random.pick(TEXTS.filter(name => /\w{5}/.test(row[name])));
  const all = row[field].split(/\s+/).filter(Boolean);
  const start = random.int(all.length);
  const words = count => all.slice(start, start + count).join(' ');
  const word = () => random.pick(row[field].toLowerCase().match(/\w{5,}/g));
  const several = most => random.list(random.int(most + 1), () => randomQuery(random, rows, depth + 1));
  const near = () =>
    q.spanNear(
      [word(), word()].map(term => q.spanTerm(field, term)),
      { slop: random.int(30), inOrder: random.chance(0.5) },
    );
  const leaves = [
    () => q.match(field, words(1 + random.int(3)), { operator: random.pick(['and', 'or']) }),
    () => q.phrase(field, words(2 + random.int(4))),
    () => q.phrase(field, `${words(1)} ${all[start + 2] ?? ''}`, { slop: random.int(4) }),
    () => q.phrasePrefix(field, words(3).slice(0, -2)),
    () => q.prefix(field, word().slice(0, 2 + random.int(3))),
    () => q.wildcard(field, word().replace(/^(.).(.).*(.)$/, '$1?$2*$3')),
    () => q.regexp(field, word().replace(/^(..).(.).*$/, '$1[a-m]$2(.{1,4}|ing)')),
    () => q.fuzzy(field, word().replace(/^(..)(.)(.)/, '$1$3$2'), { edits: 1 + random.int(2) }),
    () => q.term('category', row.category),
    () => q.range('salary', { [random.pick(['gt', 'gte'])]: row.salary, lte: row.salary * (1 + random.float()) }),
    () => q.range('posted', { [random.pick(['lt', 'lte', 'gte'])]: row.posted ?? '2019' }),
    () => q.exists(field),
    near,
  ];
  const compounds = [
    () => q.bool({ must: several(1), should: several(3), mustNot: several(1), filter: several(1) }),
    () => q.bool({ should: [...several(2), ...leaves.slice(0, 2).map(make => make())], minimumShouldMatch: 2 }),
    () => q.disMax([q.boost(leaves[0](), 2.5), ...several(2)], { tieBreaker: 0.1 }),
  ];
  const texts = [
    () => words(4),
    () => `+${word()} -${word()} "${words(2)}"`,
    () => `${field}:(${words(3)}) AND ${word()}*`,
  ];
  if (depth === 0 && random.chance(0.2)) return random.pick(texts)();
  return random.pick(depth < 2 && random.chance(0.3) ? compounds : leaves)();
}

/** Runs seeded queries over the job postings on a back end and on the embedded engine. */
export async function compareRandomQueries(backend) {
  const rows = readJsonLines('jobs.jsonl').map((job, i) => ({
    id: i + 1,
    ...Object.fromEntries([...TEXTS, 'category'].map(name => [name, job[name] ?? ''])),
    salary: Number(job.salaryFrom),
    posted: job.posted?.slice(0, 10) || null,
  }));
  const [embedded, remote] = [await openPostings({}, rows), await openPostings({ backend }, rows)];
  const differing = [];
  let selective = 0;
  for (const seed of seeds(500)) {
    const query = randomQuery(createRandom(seed), rows);
    const [expected, found] = await Promise.all([embedded.keys(query), remote.keys(query)]);
    if (expected.length > 0 && expected.length < rows.length) selective++;
    if (String(found) !== String(expected))
      differing.push(`${seed}: ${found.length} for ${expected.length}, ${JSON.stringify(query)}`);
  }
  expect([...differing, ...remote.errors]).toEqual([]);
  expect(selective).toBeGreaterThan(300);
}
