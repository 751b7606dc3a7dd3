// Prints, as JSON, how the engine and Lucene answer the same random queries. The argument is the seed.
import { filters } from '../../../src/analysis/index.js';
import { SearchError, SearchIndex } from '../../../src/engine/index.js';
import { readJsonLines } from '../../support/data.js';
import { createRandom } from '../../support/random.js';
import { runWithLucene } from './lucene.js';
import { queryMaker } from './randomQueries.js';

const STOP_WORDS = ['the', 'which'];
const SEED = Number(process.argv[2]);

// Both sides get the same plain words, so that the duel is between queries and not between tokenizers.
const plain = text => (text.toLowerCase().match(/[a-z\d]+/g) ?? []).join(' ');

const documents = ['cranfield', 'cisi']
  .flatMap(name => readJsonLines(`relevance/${name}/docs.jsonl`))
  .map(({ title, body }, i) => ({
    title: plain(title),
    body: i % 4 === 0 ? body.split('. ').map(plain) : plain(body),
    tag: plain(title)
      .split(' ')
      .slice(0, i % 4)
      .map(word => word.slice(0, 3)),
    size: i % 9 === 0 ? null : (body.length - 800) / 8,
  }));

const index = await SearchIndex.open({
  fields: { title: {}, body: {}, tag: { type: 'keyword' }, size: { type: 'number' } },
  analyzer: { tokenizer: 'whitespace', filters: ['lowercase', filters.stop({ words: STOP_WORDS })] },
});
// Several segments, with replaced documents in them.
for (const [i, document] of documents.entries()) {
  index.put(String(i), document);
  if (i % 7 === 0) index.put(String(i >> 1), documents[i >> 1]);
  if (i % 800 === 0) await index.commit();
}

const list = items => [items.length, ...items.flatMap(encode)];

function encode(query) {
  const { kind, field, text } = query;
  switch (kind) {
    case 'terms':
      return [kind, field, query.values.length, ...query.values];
    case 'match':
      return [kind, field, text, query.operator === 'and' ? 'MUST' : 'SHOULD'];
    case 'phrase':
      return [kind, field, text, query.slop ?? 0];
    case 'phrasePrefix':
      return [kind, field, text.split(' ').length - 1, ...text.split(' ')];
    case 'fuzzy':
      return [kind, field, text, query.edits, query.prefixLength, query.transpositions];
    case 'range': {
      const ends = [query.gt ?? query.gte, query.lt ?? query.lte, 'gte' in query, 'lte' in query];
      return [field === 'size' ? 'numberRange' : kind, field, ...ends];
    }
    case 'bool':
      return [kind, query.minimumShouldMatch, ...[query.must, query.should, query.mustNot, query.filter].flatMap(list)];
    case 'disMax':
      return [kind, ...list(query.queries)];
    case 'boost':
    case 'constantScore':
      return [kind, ...encode(query.query)];
    case 'spanNear':
      return [kind, ...list(query.clauses), query.slop, query.inOrder];
    case 'spanOr':
      return [kind, ...list(query.clauses)];
    case 'spanNot':
      return [kind, ...encode(query.include), ...encode(query.exclude), query.pre, query.post];
    case 'spanFirst':
      return [kind, ...encode(query.query), query.end];
    default:
      return Object.values(query);
  }
}

function askLucene(queries) {
  const fields = document =>
    Object.entries(document).flatMap(([name, values]) => [values ?? []].flat().flatMap(value => [name, value]));
  const lines = [...documents.map(fields), [], ...queries].map(words => words.map(encodeURIComponent).join(' '));
  const output = runWithLucene('test/servers/lucene/Oracle.java', { args: STOP_WORDS, input: `${lines.join('\n')}\n` });
  return output.split('\n').slice(0, -1);
}

function askUs(query, options) {
  try {
    const { hits } = index.search(query, { ...options, limit: documents.length });
    return hits
      .map(hit => Number(hit.key))
      .sort((a, b) => a - b)
      .join(' ');
  } catch (error) {
    if (error instanceof SearchError) return 'refused';
    throw error;
  }
}

const random = createRandom(SEED);
const maker = queryMaker(random, documents, STOP_WORDS);
const strings = (group, make) =>
  random.list(1000, () => ({ group, query: make(), operator: random.pick(['or', 'or', 'and']) }));
const cases = [
  ...random.list(2000, () => ({ group: 'trees', query: maker.tree() })),
  ...strings('strings', () => maker.string()),
  // An empty string is an error in Lucene, and here matches everything.
  ...strings('jumbles', () => maker.jumble()).filter(({ query }) => query.trim() !== ''),
];
const answers = askLucene(
  cases.map(({ query, operator }) => (operator ? ['string', operator.toUpperCase(), query] : encode(query))),
);

const summary = answer => (answer === 'refused' ? answer : answer.split(' ').filter(Boolean).length);
const results = cases.map(({ group, query, operator }, i) => {
  const ours = askUs(query, { syntax: 'strict', searchFields: ['body'], operator });
  return {
    group,
    query: JSON.stringify(query),
    operator,
    ours: summary(ours),
    lucene: summary(answers[i]),
    same: ours === answers[i],
  };
});
console.log(JSON.stringify(results));
