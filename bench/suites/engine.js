// The embedded engine beside its peers, on GCIDE and on ten copies of it. docs/performance.md has the method.
import { writeFileSync } from 'node:fs';
import { PEERS, runPeers } from '../peers/runPeers.js';
import { ratioChart } from '../support/chart.js';
import { percentile, printTable } from '../support/measure.js';

const { BENCH_SCALES = '1,10', BENCH_PEERS = PEERS.join(), BENCH_CHART } = process.env;
const CLASSES = ['term', 'and', 'or', 'phrase', 'prefix', 'fuzzy'];
const COLUMN_CLASSES = ['range', 'sort', 'facet'];
/** A peer is not given a larger corpus that it would take longer than this to index. */
const MAX_INDEXING_MS = 90_000;

const sum = values => values.reduce((a, b) => a + b, 0);
const mean = values => sum(values) / values.length;
const geometricMean = values => Math.exp(mean(values.map(Math.log)));
const megabytes = bytes => bytes && bytes / 1e6;

/** A peer's figure over ours, for the queries that both got through. */
function ratio(peer, ours, kind, measure) {
  const [theirs, own] = [peer.classes[kind]?.[measure], ours.classes[kind][measure]];
  const shared = Math.min(theirs?.length ?? 0, own.length);
  return shared > 0 ? sum(theirs.slice(0, shared)) / sum(own.slice(0, shared)) : undefined;
}

const ratios = (peer, ours, measure) => CLASSES.map(kind => ratio(peer, ours, kind, measure));

function report(results) {
  const { ours, lucene, tantivy } = results;
  const table = (header, cellsOf) => {
    const rows = Object.entries(results).map(([name, result]) => [name, ...cellsOf(result).map(cell => cell ?? '')]);
    printTable(
      header,
      rows.filter(row => row.slice(1).some(Boolean)),
    );
  };
  const kinds = [...CLASSES, ...COLUMN_CLASSES];
  table(['Matches, as a share of ours', ...kinds], peer => kinds.map(kind => ratio(peer, ours, kind, 'counts')));
  const differing = lucene && kinds.find(kind => Math.abs(ratio(lucene, ours, kind, 'counts') - 1) > 0.05);
  if (differing) throw new Error(`Lucene finds other matches for '${differing}', so the times do not compare.`);

  table(['', 'Indexing, s', 'Size, MB', 'Memory, MB', 'Opening, ms'], ({ indexMs, size, memory, openMs }) => [
    indexMs / 1000,
    megabytes(size),
    megabytes(memory),
    openMs,
  ]);
  for (const [measure, title] of Object.entries({ top: 'Top 10', withTotal: 'With the total' })) {
    table([`${title}, µs`, ...CLASSES, 'Median', '99th percentile', 'Times ours'], peer => {
      const times = CLASSES.map(kind => peer.classes[kind]?.[measure]);
      const all = times.filter(Boolean).flat();
      if (all.length === 0) return [];
      const overall = geometricMean(ratios(peer, ours, measure).filter(Boolean));
      return [...times.map(list => list && mean(list)), percentile(all, 0.5), percentile(all, 0.99), overall];
    });
  }
  table(['With columns and the total, µs', ...COLUMN_CLASSES], ({ classes }) =>
    COLUMN_CLASSES.map(kind => classes[kind] && mean(classes[kind].withTotal)),
  );
  if (tantivy) console.log(`An empty query through tantivy's binding takes ${tantivy.overhead.toFixed(1)} µs.\n`);
}

function besideLucene({ ours, lucene }) {
  const top = ratios(lucene, ours, 'top');
  return {
    indexing: lucene.indexMs / ours.indexMs,
    ...Object.fromEntries(CLASSES.map((kind, i) => [kind, top[i]])),
    'mean of the six': geometricMean(top),
    'the same with totals': geometricMean(ratios(lucene, ours, 'withTotal')),
    ...Object.fromEntries(COLUMN_CLASSES.map(kind => [kind, ratio(lucene, ours, kind, 'withTotal')])),
  };
}

const series = {};
let peers = BENCH_PEERS.split(',').filter(Boolean);
const scales = BENCH_SCALES.split(',').map(Number);
for (const [i, copies] of scales.entries()) {
  console.log(`### GCIDE × ${copies}\n`);
  const results = runPeers(['ours', ...peers], copies);
  report(results);
  if (results.lucene) series[`${results.ours.texts.toLocaleString('en')} documents`] = besideLucene(results);
  const growth = (scales[i + 1] ?? 0) / copies;
  const tooSlow = peers.filter(name => growth > 0 && !(results[name]?.indexMs * growth <= MAX_INDEXING_MS));
  if (tooSlow.length > 0) console.log(`Too slow for the next size: ${tooSlow.join(', ')}.\n`);
  peers = peers.filter(name => !tooSlow.includes(name));
}
if (BENCH_CHART) writeFileSync(BENCH_CHART, ratioChart("Speed, in times Lucene's", series));
