import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { text } from 'node:stream/consumers';
import { afterEach } from '@jest/globals';

const running = new Set();
afterEach(() => Promise.all([...running].map(server => server.stop())));

const SHARDS = { total: 2, successful: 2, failed: 0 };

const ELASTIC = {
  kindOf: path => (path.endsWith('/_bulk') ? 'write' : path.endsWith('/_search') ? 'search' : 'other'),
  writesOf(body) {
    const lines = body
      .trim()
      .split('\n')
      .map(line => JSON.parse(line));
    return lines.flatMap(({ index, delete: gone }, i) =>
      (index ?? gone) ? { id: (index ?? gone)._id, document: index && lines[i + 1] } : [],
    );
  },
  written: outcomes => ({
    items: outcomes.map(({ status }) => ({
      index: { status, error: status < 300 ? undefined : { type: 'mock', reason: 'as told' } },
    })),
  }),
  found: (keys, { timedOut = false, partial = false }) => ({
    timed_out: timedOut,
    _shards: partial ? { ...SHARDS, successful: 1 } : SHARDS,
    hits: { total: { value: keys.length }, hits: keys.map(key => ({ _score: 1, sort: [1, key] })) },
  }),
  other: path => (path.endsWith('/_alias') ? {} : { _shards: SHARDS }),
  empty: {},
};

const SOLR = {
  kindOf: (path, body) => (path.endsWith('/select') ? 'search' : body.startsWith('[{') ? 'write' : 'other'),
  writesOf: body => JSON.parse(body).map(document => ({ id: document.id, document: document.key && document })),
  written: outcomes => ({
    responseHeader: {
      errors: outcomes.flatMap(({ id, status }) =>
        status < 300 ? [] : { id, message: status === 400 ? 'Error adding field' : 'as told' },
      ),
    },
  }),
  found: (keys, { timedOut = false, partial = false }) => ({
    responseHeader: { partialResults: timedOut, zkConnected: !partial },
    response: { numFound: keys.length, docs: keys.map(key => ({ key, score: 1 })) },
  }),
  other: () => ({ responseHeader: {}, configSets: [] }),
  empty: { responseHeader: {} },
};

/** Enough of a search server for one index, on loopback. Every search for hits finds all the live documents. */
export class MockServer {
  documents = new Map();
  requests = [];
  /** By kind of request, what becomes of the next ones: `{ status, body }`, `{ hang }`, `{ timedOut }` and so on. */
  faults = { write: [], search: [], other: [] };
  /** The status of one write. */
  statusOf = _write => 200;

  constructor(product, tls?) {
    this.dialect = product === 'solr' ? SOLR : ELASTIC;
    this.scheme = tls ? 'https' : 'http';
    const listener = (request, response) => void this.answer(request, response);
    this.server = tls ? createSecureServer(tls, listener) : createServer(listener);
  }

  /** It comes back on the port that it had. */
  async start() {
    await once(this.server.listen(this.port ?? 0, '127.0.0.1'), 'listening');
    this.port = this.server.address().port;
    this.url = `${this.scheme}://127.0.0.1:${this.port}`;
    running.add(this);
    return this;
  }

  async stop() {
    running.delete(this);
    const closed = once(this.server.close(), 'close');
    this.server.closeAllConnections();
    await closed;
  }

  async answer(request, response) {
    const { dialect } = this;
    const [path] = request.url.split('?');
    const body = await text(request).catch(() => '');
    const kind = dialect.kindOf(path, body);
    const writes = kind === 'write' ? dialect.writesOf(body) : [];
    this.requests.push({ kind, ids: writes.map(write => write.id), headers: request.headers });
    const fault = this.faults[kind].shift() ?? {};
    if (fault.hang) return;
    if (fault.reset) return void response.destroy();
    let reply = fault.empty ? dialect.empty : fault.body;
    if (fault.status) reply ??= { error: { type: 'mock', msg: 'mock' } };
    if (kind === 'write') reply ??= dialect.written(writes.map(write => ({ id: write.id, status: this.apply(write) })));
    if (kind === 'search') reply ??= dialect.found(body.includes('links') ? [] : this.liveKeys(), fault);
    response.writeHead(fault.status ?? 200, {
      'content-type': 'application/json',
      'x-elastic-product': 'Elasticsearch',
    });
    response.end(typeof reply === 'string' ? reply : JSON.stringify(reply ?? dialect.other(path)));
  }

  apply(write) {
    const status = this.statusOf(write);
    if (status < 300) this.documents.set(write.id, write.document);
    return status;
  }

  liveKeys() {
    return [...this.documents.values()].filter(document => document?.state === '=live').map(({ key }) => key);
  }
}
