import { clientOptions, elasticBackend, type ElasticOptions, type Product } from '../remote/elastic/elasticBackend.js';
import { peer } from '../remote/peer.js';
import type { Backend } from '../remote/RemoteBackend.js';

export type { ElasticOptions as OpenSearchOptions };

const OPENSEARCH: Product = {
  name: 'OpenSearch',

  async connect(connection) {
    const load = () => import('@opensearch-project/opensearch');
    const { Client } = await peer('@opensearch-project/opensearch', connection.errors, load);
    return new Client({ ...clientOptions(connection), ssl: connection.tls as object });
  },

  async send(transport, request, requestTimeout, signal) {
    const pending = transport.request(request, { requestTimeout });
    // It returns the request, whose rejection would be uncaught if a listener returned it too.
    signal.addEventListener('abort', () => void pending.abort?.());
    return ((await pending) as { body: unknown }).body;
  },
};

/**
 * Keeps the indexes in an OpenSearch cluster.
 *
 * ```ts
 * SearchExtension.configure({ backend: opensearch({ url: 'http://localhost:9200' }) });
 * ```
 */
export function opensearch(options: ElasticOptions): Backend {
  return elasticBackend(OPENSEARCH, options);
}
