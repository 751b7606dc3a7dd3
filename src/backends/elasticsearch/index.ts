import { clientOptions, elasticBackend, type ElasticOptions, type Product } from '../remote/elastic/elasticBackend.js';
import { peer } from '../remote/peer.js';
import type { Backend } from '../remote/RemoteBackend.js';

export type { ElasticOptions as ElasticsearchOptions };

const ELASTICSEARCH: Product = {
  name: 'Elasticsearch',

  async connect(connection) {
    const { Client } = await peer('@elastic/elasticsearch', connection.errors, () => import('@elastic/elasticsearch'));
    return new Client({ ...clientOptions(connection), tls: connection.tls as object });
  },

  send: (transport, request, requestTimeout, signal) => transport.request(request, { requestTimeout, signal }),
};

/**
 * Keeps the indexes in an Elasticsearch cluster.
 *
 * ```ts
 * SearchExtension.configure({ backend: elasticsearch({ url: 'https://localhost:9200', auth: { apiKey } }) });
 * ```
 */
export function elasticsearch(options: ElasticOptions): Backend {
  return elasticBackend(ELASTICSEARCH, options);
}
