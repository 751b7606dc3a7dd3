// Compares searches on threads with those on one, and prints a report. It closes nothing, and must end all the same.
import fs from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';

const [build, folder] = process.argv.slice(2);
const load = path => import(`../../../dist/${build}/${path}.js`);
const { q, SearchIndex } = await load('engine/index');
const { fileStorage } = await load('storage/fileStorage');
const { ThreadPool } = await load('engine/threads/ThreadPool');

let state = 1;
const random = () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
const text = length => Array.from({ length }, () => `w${Math.floor(random() ** 3 * 300)}`).join(' ');
const fields = { body: { analyzer: 'english' }, size: { type: 'number', store: true }, id: { type: 'keyword' } };
const storage = folder && fileStorage(folder, { cacheSize: 300_000 });
const index = await SearchIndex.open({ fields, storage, threads: 3 });
const put = (key, length = 1 + Math.floor(random() * (folder ? 9 : 6))) =>
  index.put(String(key), { body: text(length), size: length, id: folder && `${random()}`.repeat(4) });
for (let key = 0; key < 20_000; key++) put(key);

const report = { compared: 0, differences: [], threads: 0 };
process.on('worker', () => report.threads++);

const heavy = text(200);
const result = index.search(heavy);
setImmediate(() => (report.turnedMeanwhile ??= true));
if (!isDeepStrictEqual(await index.searchAsync(heavy), result)) report.differences.push('searchAsync');
report.turnedMeanwhile ??= false;

// From here on through the pool itself, which light searches would never reach.
const pool = index.asyncSearcher.pool;
if (!(pool instanceof ThreadPool)) throw new Error('The threads have failed');
const onThreads = (query, options) => pool.search(index.snapshot(), query, options);
const QUERIES = [
  ...['', 'w1', 'w299', 'absent', text(12), '+w0 +w7 w9', 'w3 -w0', '-w0', '"w0 w1"', '"w2 w1"~3', 'w1*', 'w250~1'],
  q.bool({ must: [q.term('body', 'w5')], filter: [q.range('size', { gt: 3 })] }),
  q.spanNear([q.spanTerm('body', 'w1'), q.spanTerm('body', 'w3')], { slop: 2 }),
  q.disMax([q.phrasePrefix('body', 'w0 w2'), q.wildcard('body', 'w?7')]),
  q.exists('body'),
];
async function compare() {
  for (const query of QUERIES) {
    const after = index.search(query).cursor;
    const pages = [{}, { total: false, offset: 4, limit: 3 }, { limit: 0 }, { within: 'w4' }];
    for (const options of [...pages, { after }, { orderBy: { size: 'desc' }, facets: ['size'] }]) {
      report.compared++;
      if (!isDeepStrictEqual(await onThreads(query, options), index.search(query, options))) {
        report.differences.push([query, options]);
      }
    }
  }
}
await compare();
for (let key = 0; key < 20_000; key += 97) index.delete(String(key));
for (let key = 5; key < 20_000; key += 601) put(key);
await index.commit();
await compare();

const controller = new AbortController();
const cancelled = onThreads(heavy, { signal: controller.signal });
controller.abort();
report.cancelled = await cancelled.catch(error => error.code);

if (folder) {
  const paths = fs.readdirSync(folder).map(name => join(folder, name));
  report.damaged = paths.find(path => fs.statSync(path).size > 1 << 20);
  fs.truncateSync(report.damaged, 0);
  report.damage = await onThreads(heavy, {}).catch(({ code, blob }) => ({ code, blob }));
}
console.log(JSON.stringify(report));
