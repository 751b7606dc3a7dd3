import { Cluster } from '../Cluster.js';
import { invalidSetting } from '../errors.js';
import { toConnection, type Connection, type RemoteOptions } from '../options.js';
import { RemoteBackend, type Backend } from '../RemoteBackend.js';
import { ElasticServer, type ClientRequest } from './ElasticServer.js';

/** Options of `opensearch` and `elasticsearch`. */
export interface ElasticOptions extends RemoteOptions {
  /** An official client of your own, in place of `url`, `auth` and `tls`. It is left open when the ORM closes. */
  client?: { readonly transport: object };
}

interface Transport {
  request(request: ClientRequest, options: object): Promise<unknown> & { abort?(): void };
}

/** What differs between the two official clients. */
export interface Product {
  readonly name: string;
  connect(connection: Connection): Promise<{ readonly transport: object }>;
  send(transport: Transport, request: ClientRequest, timeout: number, signal: AbortSignal): Promise<unknown>;
}

/** No client is loaded, and no connection is made, before the first request. */
export function elasticBackend(product: Product, options: ElasticOptions): Backend {
  const connection = toConnection(product.name, options, 'client');
  const { client } = options;
  if (client !== undefined && typeof (client?.transport as Partial<Transport> | undefined)?.request !== 'function') {
    throw invalidSetting('client', `the official client of ${product.name}`);
  }
  let connecting = client && Promise.resolve(client);
  const server = new ElasticServer(async () => {
    const { transport } = await (connecting ??= product.connect(connection));
    return (request, timeout, signal) => product.send(transport as Transport, request, timeout, signal);
  }, connection);
  return new RemoteBackend(new Cluster(server, connection));
}

/** For both clients. A retry of theirs only moves on to the next node. */
export function clientOptions({ urls, headers }: Connection) {
  return { nodes: [...urls], headers: { ...headers }, maxRetries: urls.length - 1 };
}
