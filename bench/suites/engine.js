// The embedded engine beside its peers on GCIDE, one process each. BENCH_SCALE=10 repeats the corpus ten times, and
// BENCH_PEERS=lucene,fts5 picks the peers. docs/performance.md has the method.
import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { runWithLucene } from '../../test/servers/lucene/lucene.js';
import { loadGcide, QUERY_FILE } from '../support/corpus.js';
import { percentile, printTable } from '../support/measure.js';

const SCALE = Number(process.env.BENCH_SCALE ?? 1);
const BUDGET_MS = (process.env.BENCH_BUDGET ??= String(500 * Math.sqrt(SCALE)).split('.')[0]);
const TIME_CAP_MS = 90_000 * Math.sqrt(SCALE);
const CLASSES = ['term', 'and', 'or', 'phrase', 'prefix', 'fuzzy'];
const TANTIVY = 'tantivy==0.27.0';

const scratch = mkdtempSync(join(tmpdir(), 'searchable-bench-'));
const corpus = join(scratch, 'corpus.txt');
const lines = `${loadGcide().join('\n')}\n`;
for (let copy = 0; copy < SCALE; copy++) appendFileSync(corpus, lines);

const run = (command, args) =>
  execFileSync(command, args, {
    timeout: Math.round(TIME_CAP_MS),
    maxBuffer: 1 << 28,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
const inNode = name => () =>
  run(process.execPath, ['--expose-gc', '--max-old-space-size=8000', 'bench/peers/run.js', name, corpus]);

function argumentsFor(name) {
  mkdirSync(join(scratch, name));
  return [corpus, QUERY_FILE, join(scratch, name), BUDGET_MS];
}

function inPython() {
  const packages = resolve('.cache/tantivy');
  if (!existsSync(join(packages, 'tantivy')))
    run('python3', ['-m', 'pip', 'install', '--quiet', '--target', packages, TANTIVY]);
  process.env.PYTHONPATH = packages;
  return run('python3', ['bench/peers/tantivy_peer.py', ...argumentsFor('tantivy')]);
}

const javaOptions = ['--add-modules=jdk.incubator.vector', '-XX:+UseParallelGC', '-Xms2g'];
const RUNNERS = {
  ours: inNode('ours'),
  lucene: () => runWithLucene('bench/peers/LucenePeer.java', { args: argumentsFor('lucene'), javaOptions }),
  tantivy: inPython,
  ...Object.fromEntries(['fts5', 'minisearch', 'flexsearch', 'orama'].map(name => [name, inNode(name)])),
};

const results = {};
for (const name of [
  'ours',
  ...(process.env.BENCH_PEERS?.split(',').filter(Boolean) ?? Object.keys(RUNNERS).slice(1)),
]) {
  try {
    results[name] = JSON.parse(RUNNERS[name]());
  } catch (error) {
    if (error.code !== 'ETIMEDOUT') throw error;
    console.log(`${name} did not finish in ${Math.round(TIME_CAP_MS / 1000)} s.\n`);
  }
}
rmSync(scratch, { recursive: true });

const sum = values => values.reduce((a, b) => a + b, 0);
const mean = values => sum(values) / values.length;
const { ours } = results;
const table = (header, cellsOf) =>
  printTable(
    header,
    Object.entries(results).map(([name, result]) => [name, ...cellsOf(result).map(cell => cell ?? '')]),
  );
/** A peer's figure over ours, for the queries that both got through. */
function ratio(peer, kind, measure) {
  const [theirs, own] = [peer.classes[kind]?.[measure], ours.classes[kind][measure]];
  const shared = Math.min(theirs?.length ?? 0, own.length);
  return shared > 0 ? sum(theirs.slice(0, shared)) / sum(own.slice(0, shared)) : undefined;
}
const megabytes = bytes => bytes && bytes / 1e6;

table(['Matches, as a share of ours', ...CLASSES], peer => CLASSES.map(kind => ratio(peer, kind, 'counts')));
table(['', 'Indexing, s', 'Size, MB', 'Memory, MB', 'Opening, ms'], ({ indexMs, size, memory, openMs }) => [
  indexMs / 1000,
  megabytes(size),
  megabytes(memory),
  openMs,
]);
for (const [measure, title] of Object.entries({ top: 'Top 10', withTotal: 'Top 10 and the total' })) {
  table([`${title}, mean µs`, ...CLASSES, 'Median', '99th percentile', 'Times our time'], peer => {
    const times = CLASSES.map(kind => peer.classes[kind]?.[measure]);
    const all = times.filter(Boolean).flat();
    const ratios = CLASSES.map(kind => ratio(peer, kind, measure)).filter(Boolean);
    const overall =
      all.length > 0 ? [percentile(all, 0.5), percentile(all, 0.99), Math.exp(mean(ratios.map(Math.log)))] : [];
    return [...times.map(list => list && mean(list)), ...overall];
  });
}
if (results.tantivy)
  console.log(`An empty query through tantivy's Python binding takes ${results.tantivy.overhead.toFixed(1)} µs.`);
