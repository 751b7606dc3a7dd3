import { Cluster } from '../remote/Cluster.js';
import { invalidSetting } from '../remote/errors.js';
import { toConnection, type RemoteOptions } from '../remote/options.js';
import { RemoteBackend, type Backend } from '../remote/RemoteBackend.js';
import { SolrClient } from './SolrClient.js';
import { SolrServer } from './SolrServer.js';

/** Options of `solr`. */
export interface SolrOptions extends RemoteOptions {
  /** Sends the requests in place of the global `fetch`, for a proxy or another kind of authentication. */
  fetch?: typeof fetch;
}

/**
 * Keeps the indexes in a SolrCloud cluster. A `url` without a path gets `/solr`.
 *
 * ```ts
 * SearchExtension.configure({ backend: solr({ url: 'http://localhost:8983/solr' }) });
 * ```
 */
export function solr(options: SolrOptions): Backend {
  const connection = toConnection('Solr', options, 'fetch');
  if (options.fetch !== undefined && (typeof options.fetch !== 'function' || options.tls)) {
    throw invalidSetting('fetch', "a function, given without 'tls'");
  }
  const server = new SolrServer(new SolrClient(connection, options.fetch), connection);
  return new RemoteBackend(new Cluster(server, connection));
}
