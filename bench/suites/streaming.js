// One-line matches beside Lucene's MemoryIndex and a fresh SearchIndex, and a Percolator beside running every query.
import { fileURLToPath } from 'node:url';
import { match, MemoryIndex, Percolator, SearchIndex } from 'mikro-orm-searchable/engine';
import { LUCENE_VERSION, runWithLucene } from '../../test/servers/lucene/lucene.js';
import { loadGcide } from '../support/corpus.js';
import { fastest, printTable } from '../support/measure.js';

const LINE = 'Disk almost full on storage node ';
const WORD = 'storage';
const LINES_PER_PASS = 100_000;
const PASSES = 30;
const STORED_QUERIES = 100_000;
const fields = { content: { type: 'text' } };

let counter = 0;

/** Each line is new, and each must match. */
async function linesPerSecond(lines, matchAll) {
  const pass = async () => {
    if ((await matchAll(lines)) !== lines) throw new Error('A line did not match.');
  };
  return (lines / (await fastest(pass, { passes: PASSES, budget: 4000 }))) * 1000;
}

const doc = new MemoryIndex();
const reused = await linesPerSecond(LINES_PER_PASS, lines => {
  let found = 0;
  for (let i = 0; i < lines; i++)
    if (
      doc
        .reset()
        .addField('content', LINE + counter++)
        .search(WORD) > 0
    )
      found++;
  return found;
});
const oneCall = await linesPerSecond(LINES_PER_PASS, lines => {
  let found = 0;
  for (let i = 0; i < lines; i++) if (match(LINE + counter++, WORD) > 0) found++;
  return found;
});
const fresh = await linesPerSecond(2000, async lines => {
  let found = 0;
  for (let i = 0; i < lines; i++) {
    const index = await SearchIndex.open({ fields });
    index.put('1', { content: LINE + counter++ });
    found += index.search(WORD).total;
  }
  return found;
});
const peer = fileURLToPath(new URL('../support/OneLineMatches.java', import.meta.url));
const lucene = Number(runWithLucene(peer, { args: [LINE, WORD, String(LINES_PER_PASS), String(PASSES)] }));
printTable(
  ['One-line matches', 'Per second', 'Times Lucene', 'Times a fresh SearchIndex'],
  [
    ['MemoryIndex', reused],
    ['match()', oneCall],
    [`Lucene ${LUCENE_VERSION} MemoryIndex`, lucene],
    ['A fresh SearchIndex', fresh],
  ].map(([name, rate]) => [name, rate, rate / lucene, rate / fresh]),
);

// Queries take their words from the dictionary's entries, so common words are common in them too.
const texts = loadGcide();
const SHAPES = [
  ([a, b]) => `+${a} +${b}`,
  ([a, b, c]) => `+${a} +${b} -${c}`,
  ([a, b]) => `"${a} ${b}"`,
  ([a, b, c]) => `+${a} +(${b} ${c})`,
  ([a, b]) => `+${a} +${b.slice(0, 4)}*`,
];
const queries = [];
for (let entry = 0; queries.length < STORED_QUERIES; entry++) {
  const words = texts[entry % texts.length].toLowerCase().match(/[a-z]{4,}/g) ?? [];
  const at = entry % Math.max(1, words.length - 2);
  if (words.length >= 3) queries.push(SHAPES[entry % SHAPES.length](words.slice(at, at + 3)));
}
const documents = texts.filter((_, i) => i % 600 === 0);

const percolator = new Percolator({ fields });
const adding = await fastest(() => queries.forEach((query, id) => percolator.add(String(id), query)), { passes: 1 });
let percolated;
const indexed = await fastest(() => (percolated = documents.map(content => percolator.match({ content }))));

// The queries are analyzed beforehand here too, which the public classes do only for as many as they cache.
const internal = path => import(`../../dist/esm/engine/${path}.js`);
const { IndexSchema } = await internal('IndexSchema');
const { analyzeQuery } = await internal('planning/analyzeQuery');
const { MemoryDocument } = await internal('memory/MemoryDocument');
const schema = IndexSchema.define('bench', { fields });
const analyzed = queries.map(query => analyzeQuery(query, schema, {}));
const single = new MemoryDocument();
const runEach = content => {
  single.clear();
  single.add(schema.get('content'), [content]);
  const ids = [];
  for (let id = 0; id < analyzed.length; id++) if (single.score(analyzed[id]) !== undefined) ids.push(String(id));
  return ids;
};
const SAMPLE_STEP = 10;
const isSampled = (_, i) => i % SAMPLE_STEP === 0;
const sample = documents.filter(isSampled);
let ran;
const each = await fastest(() => (ran = sample.map(runEach)), { passes: 3, budget: 6000 });
if (JSON.stringify(ran) !== JSON.stringify(percolated.filter(isSampled))) throw new Error('The matches differ.');

const [ours, theirs] = [indexed / documents.length, each / sample.length];
printTable(
  ['Stored queries', 'Adding, ms', 'Matches a document', 'Percolator, ms', 'Running each, ms', 'Times faster'],
  [[queries.length, adding, percolated.flat().length / documents.length, ours, theirs, theirs / ours]],
);
