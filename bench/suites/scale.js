// File storage at one and at ten times GCIDE. Each measurement runs in a new process, so that its memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, openSync, readdirSync, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { fileStorage, SearchIndex } from 'mikro-orm-searchable/engine';
import { runWithLucene } from '../../test/servers/lucene/lucene.js';
import { loadGcide, loadQueries } from '../support/corpus.js';
import { fastest, printTable, time, watched } from '../support/measure.js';

const MB = 2 ** 20;
const fields = { body: { type: 'text' } };
const open = (folder, options) => SearchIndex.open({ fields, storage: fileStorage(folder), ...options });
const sizeOf = folder => readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) / MB;

/** The lines of a file, without holding it in memory. */
function* linesOf(file) {
  const descriptor = openSync(file, 'r');
  const chunk = Buffer.alloc(MB);
  for (let position = 0, count; (count = readSync(descriptor, chunk, 0, MB, position)) > 0;) {
    for (let start = 0, end; (end = chunk.indexOf(10, start)) >= 0 && end < count; start = end + 1) {
      yield chunk.toString('utf8', start, end);
      position += end + 1 - start;
    }
  }
}

function* entriesOf(corpus, copies) {
  for (let copy = 0, key = 0; copy < copies; copy++)
    for (const body of linesOf(corpus)) yield [String(key++), { body }];
}

const MEASUREMENTS = {
  async build(folder, corpus, copies) {
    let index = await open(folder);
    const [indexing, indexingStall] = await watched(() =>
      index.putAll(entriesOf(corpus, copies)).then(() => index.commit()),
    );
    const [merging, mergingStall] = await watched(() => index.optimize());
    await index.close();
    const opening = await time(async () => (index = await open(folder)).search('water'));
    const { term, and, or, phrase } = loadQueries();
    const queries = [...term, ...or, ...and.map(words => words.map(word => `+${word}`))].map(words => words.join(' '));
    for (const query of [...queries, ...phrase.map(words => `"${words.join(' ')}"`)]) index.search(query);
    const memory = process.resourceUsage().maxRSS / 1024;
    return { indexing, merging, opening, memory, size: sizeOf(folder), stall: Math.max(indexingStall, mergingStall) };
  },

  async threads(folder) {
    const index = await open(folder, { threads: 2 });
    const words = loadQueries().or.map(some => some.join(' '));
    const heavy = {
      'Phrases of common words': ['"of the"', '"in the"', '"to be"', '"of a"', '"1913 webster"', '"one of the"'],
      'Paragraphs, joined by OR': [0, 10, 20, 30, 40, 50].map(from => words.slice(from, from + 10).join(' ')),
    };
    const rows = [];
    for (const [name, queries] of Object.entries(heavy)) {
      let [one, two] = [0, 0];
      for (const query of queries) {
        one += await fastest(() => index.search(query), { passes: 20, budget: 1200 });
        two += await fastest(() => index.searchAsync(query), { passes: 20, budget: 1200 });
      }
      rows.push([name, one / queries.length, two / queries.length, one / two]);
    }
    return rows;
  },

  /** Each update is searched at once, and every hundredth is committed. */
  async updates(folder, corpus) {
    const texts = [];
    for (const text of linesOf(corpus)) if (texts.push(text) === 20_000) break;
    const index = await open(folder);
    await index.putAll(texts.slice(0, 10_000).map((body, key) => [String(key), { body }]));
    const rows = [];
    for (let count = 1; count <= 100_000; count++) {
      index.put(String((count * 7919) % 10_000), { body: texts[(count * 104_729) % 19_997] });
      index.search('water', { limit: 0 });
      if (count % 100 === 0) await index.commit();
      if (count % 20_000 !== 0) continue;
      globalThis.gc();
      await setTimeout(20); // Buffers are freed on another thread.
      const { heapUsed, arrayBuffers } = process.memoryUsage();
      rows.push([count, (heapUsed + arrayBuffers) / MB, sizeOf(folder), (await index.check()).segments]);
    }
    return rows;
  },
};

function measure(name, ...args) {
  const command = ['--expose-gc', fileURLToPath(import.meta.url), name, JSON.stringify(args)];
  return JSON.parse(
    execFileSync(process.execPath, command, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }),
  );
}

function luceneSize(folder, corpus, copies) {
  const source = fileURLToPath(new URL('../support/LuceneSize.java', import.meta.url));
  runWithLucene(source, { args: [folder, corpus, String(copies)] });
  return sizeOf(folder);
}

function report(scratch) {
  const corpus = join(scratch, 'gcide.txt');
  const texts = loadGcide();
  writeFileSync(corpus, `${texts.join('\n')}\n`);
  const builds = [1, 10].map(copies => ({
    ...measure('build', join(scratch, `x${copies}`), corpus, copies),
    luceneSize: luceneSize(join(scratch, `lucene${copies}`), corpus, copies),
  }));
  const row = (label, of) => [label, ...builds.map(of), of(builds[1]) / of(builds[0])];
  printTable(
    ['From files', ...[1, 10].map(copies => `${(texts.length * copies).toLocaleString('en')} documents`), 'Growth'],
    [
      row('Index and commit, ms', build => build.indexing),
      row('With optimize, ms', build => build.indexing + build.merging),
      row('Open and search once, ms', build => build.opening),
      row('Indexing / opening', build => build.indexing / build.opening),
      row('Size, MB', build => build.size),
      row("Size / Lucene's", build => build.size / build.luceneSize),
      row('Peak memory of the process, MB', build => build.memory),
      row('Longest stall of the event loop, ms', build => build.stall),
    ],
  );
  printTable(
    ['In the larger index', 'search, ms', 'On two threads, ms', 'Times faster'],
    measure('threads', join(scratch, 'x10')),
  );
  printTable(
    ['Updates', 'Live memory, MB', 'Storage, MB', 'Segments'],
    measure('updates', join(scratch, 'updates'), corpus),
  );
}

const [name, args] = process.argv.slice(2);
if (name) {
  console.log(JSON.stringify(await MEASUREMENTS[name](...JSON.parse(args))));
} else {
  const scratch = mkdtempSync(join(tmpdir(), 'searchable-scale-'));
  try {
    report(scratch);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
