import { limited } from '../remote/limited.js';
import type { Connection } from '../remote/options.js';
import { peer } from '../remote/peer.js';
import type { Call } from '../remote/Server.js';

export interface SolrRequest {
  readonly path: string;
  readonly params?: Readonly<Record<string, string | number | boolean>>;
  readonly body?: string;
  /** Default: JSON. */
  readonly type?: string;
  /** The collection that the request needs. */
  readonly collection?: string;
}

interface Reply {
  responseHeader?: object;
  error?: { msg?: string };
  failure?: object;
}

/** Sends requests to the first of a cluster's nodes that can be reached. */
export class SolrClient {
  readonly #connection: Connection;
  #fetch: Promise<typeof fetch> | undefined;
  private node = 0;

  constructor(connection: Connection, own: typeof fetch | undefined) {
    this.#connection = connection;
    this.#fetch = own && Promise.resolve(own);
  }

  async request<Result>(request: SolrRequest, call: Call): Promise<Result> {
    const { errors } = this.#connection;
    const { status, text } = await limited(call, errors, signal => this.exchange(request, signal));
    const reply = parse(text);
    if (status >= 300) {
      if (request.collection && status < 500 && (await this.lacks(request.collection, status, call))) {
        throw errors.missingIndex(request.collection);
      }
      const reason = reply?.failure ? Object.values(reply.failure).join('; ') : reply?.error?.msg;
      throw errors.status(status, reason ?? text.replace(/<[^>]*>/g, ' '));
    }
    if (!reply?.responseHeader) throw errors.partial('no JSON of Solr');
    if (reply.failure) throw errors.partial(JSON.stringify(reply.failure));
    return reply as Result;
  }

  /** A node that is starting, or a proxy, also answers 404. */
  private async lacks(collection: string, status: number, call: Call): Promise<boolean> {
    if (![400, 404, 405].includes(status)) return false;
    const request = { path: 'admin/collections', params: { action: 'LIST' } };
    return !(await this.request<{ collections: string[] }>(request, call)).collections.includes(collection);
  }

  private async exchange({ path, params, body, type = 'application/json' }: SolrRequest, signal: AbortSignal) {
    const { urls, headers } = this.#connection;
    const send = await (this.#fetch ??= this.loadFetch());
    const query = new URLSearchParams(params as Record<string, string>);
    const content =
      body === undefined ? { headers } : { method: 'POST', body, headers: { ...headers, 'content-type': type } };
    for (let tried = 1; ; tried++) {
      const { node } = this;
      const base = new URL(urls[node]).pathname === '/' ? `${urls[node]}/solr` : urls[node];
      try {
        const response = await send(`${base}/${path}?${query.toString()}`, { ...content, signal, redirect: 'error' });
        return { status: response.status, text: await response.text() };
      } catch (error) {
        this.node = (node + 1) % urls.length;
        if (tried === urls.length || signal.aborted) throw error;
      }
    }
  }

  /** The global `fetch` takes no TLS settings. */
  private async loadFetch(): Promise<typeof fetch> {
    const { tls, errors } = this.#connection;
    if (!tls) return (url, init) => fetch(url, init);
    const undici = await peer('undici', errors, () => import('undici'));
    const dispatcher = new undici.Agent({ connect: tls as object });
    return (url, init) => undici.fetch(url, { ...(init as object), dispatcher });
  }
}

function parse(text: string): Reply | undefined {
  try {
    return JSON.parse(text) as Reply;
  } catch {
    return undefined;
  }
}
