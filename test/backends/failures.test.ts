import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { beforeAll, expect, test } from '@jest/globals';
import { Client } from '@opensearch-project/opensearch';
import { elasticsearch } from '../../src/backends/elasticsearch/index.js';
import { opensearch } from '../../src/backends/opensearch/index.js';
import { solr } from '../../src/backends/solr/index.js';
import { memoryStorage, q, SearchExtension } from '../../src/index.js';
import './elasticClient.js';
import { eventually, newDatabase, scratchFolder } from '../support/orm.js';
import { MockServer } from './MockServer.js';
import { openPlaces } from './Place.js';

const factories = { opensearch, elasticsearch, solr };
const rows = (...ids) => ids.map(id => ({ id, name: `place ${id}` }));
const failure = promise =>
  promise.then(
    () => undefined,
    error => error,
  );
const writes = mock => mock.requests.filter(request => request.kind === 'write').map(request => request.ids.join());

// Loading a client blocks the event loop, which would cost the other products' requests their time.
beforeAll(() => Promise.all([import('@elastic/elasticsearch'), import('undici')]));

/** An app whose index of places exists, and is empty. */
async function open(product, { search = {}, database = undefined } = {}) {
  const mock = await new MockServer(product).start();
  const app = await openPlaces({ backend: factories[product]({ url: mock.url }), ...search }, { database });
  await app.find('');
  return { ...app, mock };
}

/** The products run side by side, since most of the time goes by in waiting to try again. */
function testProducts(name, check) {
  test(name, async () => {
    const products = Object.keys(factories);
    const failures = await Promise.all(products.map(product => failure(check(product))));
    const at = failures.findIndex(Boolean);
    if (at >= 0) throw new Error(`Failed on ${products[at]}`, { cause: failures[at] });
  });
}

testProducts('saves while the server is down, fails searches clearly, and catches up', async product => {
  const { add, find, mock, sql, errors } = await open(product);
  await mock.stop();
  await add(rows(1, 2));
  expect(await failure(find(''))).toMatchObject({
    code: 'BACKEND_FAILED',
    message: expect.stringMatching(/127.0.0.1.* cannot be reached/),
  });
  await eventually(() => expect(errors[0]).toMatchObject({ code: 'BACKEND_FAILED' }));
  await mock.start();
  await eventually(() => expect(mock.liveKeys()).toHaveLength(2));
  await eventually(async () => expect(await sql('select * from search_journal')).toEqual([]));
});

testProducts('backs off, repeats only the writes that failed, and sets a rejected one aside', async product => {
  const { add, find, mock, errors } = await open(product);
  mock.faults.write.push({ status: 429 }, { empty: true });
  let busy = true;
  mock.statusOf = ({ id, document }) => {
    if (id === mock.requests.at(-1).ids[1] && busy) return ((busy = false), 429);
    return document.stored_name === 'splace 3' ? 400 : 200;
  };
  await add(rows(1, 2, 3));
  expect(await find('')).toEqual([1, 2]);
  const [one, two, three] = writes(mock)[0].split(',');
  expect(writes(mock)).toEqual([...Array(3).fill([one, two, three].join()), two, three]);
  expect(errors).toMatchObject([{ code: 'INDEXING_FAILED', entityName: 'Place', key: 3 }]);
});

testProducts('never passes a partial answer off as whole', async product => {
  const { search, mock } = await open(product);
  mock.faults.search.push({ partial: true }, { timedOut: true }, { body: '{"hits": {' });
  expect(await failure(search(''))).toMatchObject({
    code: 'BACKEND_FAILED',
    message: expect.stringContaining('in part'),
  });
  expect(mock.faults.search).toEqual([]);
  mock.faults.search.push({ status: 503 }, { timedOut: true });
  expect((await search('', { timeout: 20_000 })).timedOut).toBe(true);
  mock.faults.search.push({ hang: true });
  const controller = new AbortController();
  const aborted = failure(search('', { signal: controller.signal }));
  await eventually(() => expect(mock.faults.search).toEqual([]));
  controller.abort();
  expect(await aborted).toMatchObject({ code: 'ABORTED' });
});

testProducts('sends credentials over TLS, and shows them nowhere', async product => {
  const [key, cert] = ['key', 'cert'].map(name => join(scratchFolder(), name));
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mock -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const ca = readFileSync(cert, 'utf8');
  const mock = await new MockServer(product, { key: readFileSync(key), cert: ca }).start();
  const url = mock.url.replace('//', '//anna:s3cr%40t@');
  const token = Buffer.from('anna:s3cr@t').toString('base64');

  const untrusting = await openPlaces({ backend: factories[product]({ url }) });
  const shown = [await failure(untrusting.find(''))];
  expect([shown[0].message, mock.requests]).toEqual([expect.stringContaining('certificate'), []]);

  const backend = factories[product]({ url, tls: { ca } });
  const app = await openPlaces({ backend });
  expect(await app.find('')).toEqual([]);
  expect(new Set(mock.requests.map(({ headers }) => headers.authorization))).toEqual(new Set([`Basic ${token}`]));
  const echo = `s3cr@t ${token} ${url}`;
  mock.faults.search.push({ status: 401 }, { status: 422, body: { error: { reason: echo, msg: echo } } });
  shown.push(await failure(app.find('')), await failure(app.find('')));
  expect(shown.map(error => error.message).slice(1)).toEqual([
    expect.stringContaining("Check 'auth'"),
    expect.stringContaining('***'),
  ]);
  shown.push(backend, app.log, await app.sql('select * from search_index'));
  expect(inspect(shown, { depth: 20, showHidden: true })).not.toMatch(new RegExp(`s3cr|${token.slice(0, 12)}`));
});

test('starts and saves before the server has ever been up', async () => {
  const mock = await new MockServer('solr').start();
  await mock.stop();
  const { add, find } = await openPlaces({ backend: solr({ url: mock.url }) });
  await add(rows(1));
  expect(await failure(find(''))).toMatchObject({ code: 'BACKEND_FAILED' });
  await mock.start();
  expect(await find('')).toEqual([1]);
});

test('backs off while it clears an old index away', async () => {
  const { service, Place, mock, errors } = await open('opensearch');
  const busyOnce = () => mock.faults.other.push({}, { status: 503 }); // The refresh passes, and the alias has to wait.
  await service.reindex(Place, { onProgress: busyOnce });
  expect([mock.faults.other, errors]).toEqual([[], []]);
});

test('blames no saved search for an outage, and alerts as soon as it is over', async () => {
  const { add, searcher, service, Place, mock, errors } = await open('solr');
  await searcher().savedSearches.save('anna', 'all', Place, '');
  await mock.stop();
  await add(rows(1));
  const alerts = [];
  service.savedSearches.onMatch(({ key }) => void alerts.push(key));
  await eventually(() => expect(errors.length).toBeGreaterThan(1));
  await mock.start();
  await service.sync();
  expect([alerts, new Set(errors.map(error => error.code))]).toEqual([[1], new Set(['BACKEND_FAILED'])]);
});

testProducts('gives up on a server that stays silent, before its index is built and after', async product => {
  const mock = await new MockServer(product).start();
  const { find } = await openPlaces({ backend: factories[product]({ url: mock.url, requestTimeout: 100 }) });
  const silence = { code: 'BACKEND_FAILED', message: expect.stringContaining('within 100 ms') };
  mock.faults.other.push({ hang: true });
  expect(await failure(find(''))).toMatchObject(silence);
  await eventually(() => find(''));
  mock.faults.search.push({ hang: true });
  expect(await failure(find(''))).toMatchObject(silence);
});

test('refuses by name what a server cannot do', async () => {
  const mock = await new MockServer('opensearch').start();
  const { search, service, Place } = await openPlaces({ backend: opensearch({ url: mock.url }) });
  const refusal = name => ({ code: 'UNSUPPORTED', message: expect.stringContaining(name) });
  for (const [method, ...args] of [
    ['terms', 'name'],
    ['postings', 'name', 'x'],
    ['document', 1],
  ]) {
    expect(await failure(service.inspector[method](Place, ...args))).toMatchObject(refusal(`inspector.${method}`));
  }
  expect(service.inspector.parse(Place, 'about:houses').description).toContain('hous');
  for (const option of [{ explain: true }, { k1: 2 }, { b: 0 }]) {
    const name = `OpenSearch back end does not support the option '${Object.keys(option)}'`;
    expect(await failure(search('', option))).toMatchObject(refusal(name));
  }
  expect(mock.requests).toEqual([]);
});

test('does not start a long backlog anew when one request fails', async () => {
  const { add, find, mock, errors } = await open('opensearch');
  mock.faults.write.push({ reset: true });
  await add([1, 2, 3].map(id => ({ id, name: 'long', kind: 'x'.repeat(600_000) })));
  expect([await find(''), errors]).toEqual([[1, 2, 3], []]);
  expect(writes(mock)).toHaveLength(3);
});

test('rebuilds an index that is gone, but not for an error that only quotes a search', async () => {
  const { find, mock, sql } = await open('opensearch');
  const indexes = () => sql('select * from search_index');
  const before = await indexes();
  const type = 'index_not_found_exception';
  const cause = { type: 'fuzzy_terms_exception', reason: `Term too complex: ${type}` };
  mock.faults.search.push({ status: 400, body: { error: { type: 'search_phase_exception', caused_by: cause } } });
  expect(await failure(find(`${type}~2`))).toMatchObject({ code: 'BACKEND_FAILED' });
  expect(await indexes()).toEqual(before);

  mock.faults.search.push({ status: 404, body: { error: { type: 'search_phase_exception', root_cause: [{ type }] } } });
  expect(await find('')).toEqual([]);
  expect(await indexes()).not.toEqual(before);
});

test('halves a request that is too large', async () => {
  const { add, find, mock, errors } = await open('opensearch');
  mock.faults.write.push({ status: 413 }, { status: 413 });
  await add(rows(1, 2, 3));
  expect(await find('')).toEqual([2, 3]);
  expect(errors).toMatchObject([{ code: 'INDEXING_FAILED', key: 1 }]);
});

test('keeps the journal, and the index, through an outage longer than expireAfter', async () => {
  const { add, find, mock, sql, errors } = await open('solr', { search: { expireAfter: 1 } });
  const before = await sql("select id from search_index where name = 'Place'");
  await mock.stop();
  await add(rows(1));
  await eventually(() => expect(errors.length).toBeGreaterThan(1));
  await mock.start();
  expect(await find('')).toEqual([1]);
  expect(await sql("select id from search_index where name = 'Place'")).toEqual(before);
});

test('waits for a live feeder, and takes over from a dead one', async () => {
  const database = newDatabase();
  const { add, find, mock, sql } = await open('opensearch', { database });
  const [{ manifest }] = await sql("select manifest from search_index where name = 'Place'");
  const hold = heartbeat =>
    sql("update search_index set manifest = ?, owner = '1@elsewhere', heartbeat = ? where name = 'Place'", [
      `${manifest} feeding`,
      heartbeat,
    ]);
  await hold(Date.now());
  await add(rows(1));
  const found = find('');
  await sleep(150);
  expect(writes(mock)).toEqual([]);
  await hold(Date.now() - 60_000);
  expect(await found).toEqual([1]);
});

test("uses the user's client, and moves on from a node that is down", async () => {
  const [down, up] = [await new MockServer('opensearch').start(), await new MockServer('opensearch').start()];
  await down.stop();
  const client = new Client({ node: up.url, headers: { 'x-own': 'yes' } });
  expect(await (await openPlaces({ backend: opensearch({ client }) })).find('')).toEqual([]);
  expect(up.requests.every(({ headers }) => headers['x-own'] === 'yes')).toBe(true);
  for (const product of Object.keys(factories)) {
    const { url } = await new MockServer(product).start();
    expect(await (await openPlaces({ backend: factories[product]({ url: [down.url, url] }) })).find('')).toEqual([]);
  }
});

test('names the limit of a server on the completions of a phrase', async () => {
  const { search, mock } = await open('solr');
  const buckets = Array.from({ length: 10_001 }, (_, i) => ({ val: `w${i}`, count: 1 }));
  const facets = { t0: { count: 1, terms: { buckets } } };
  mock.faults.search.push({ body: { responseHeader: {}, response: { numFound: 1, docs: [] }, facets } });
  await expect(search(q.phrasePrefix('name', 'start w'))).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringContaining('More than 10000 terms'),
  });
});

test('typed text goes on with a prefix when a server has too many completions', async () => {
  const { search, mock } = await open('solr');
  const buckets = Array.from({ length: 10_001 }, (_, i) => ({ val: `w${i}`, count: 1 }));
  const facets = { t0: { count: 1, terms: { buckets } } };
  mock.faults.search.push({ body: { responseHeader: {}, response: { numFound: 1, docs: [] }, facets } });
  await expect(search(q.match('name', 'start/w', { prefix: true }))).resolves.toMatchObject({ total: 0 });
});

test('refuses bad options by name, without showing their values', () => {
  const url = 'http://127.0.0.1:1';
  for (const [options, name] of [
    [{}, 'url'],
    [{ url: 'anna:s3cret@host' }, 'url'],
    [{ url, auth: 's3cret' }, 'auth'],
    [{ url, auth: { apiKey: 's3cret\r\nx: y' } }, 'auth'],
    [{ url, prefix: '../s3cret' }, 'prefix'],
    [{ url, shards: 0 }, 'shards'],
    [{ url, replica: 1 }, 'replicas'],
    [{ client: {} }, 'client'],
  ]) {
    expect(() => opensearch(options)).toThrow(new RegExp(`^(?!.*s3cret).*'${name}'`));
  }
  expect(() => SearchExtension.configure({ backend: 'http://anna:s3cret@host' })).toThrow(/^(?!.*s3cret).*'backend'/);
  expect(() => SearchExtension.configure({ backend: solr({ url }), storage: memoryStorage() })).toThrow("'storage'");
});
