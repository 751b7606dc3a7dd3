import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { IndexSearchOptions } from '../../engine/search.js';
import type { Query } from '../../query/Query.js';
import type { BlobStore } from '../../storage/Storage.js';
import type {
  IndexEditor,
  JointResult,
  MatchingKeys,
  SavedIndex,
  SearchBackend,
  SearchTarget,
} from '../SearchBackend.js';
import type { Cluster } from './Cluster.js';
import { RemoteIndex } from './RemoteIndex.js';
import { RemoteView } from './RemoteView.js';
import { rankHits } from './searching/rankHits.js';
import { RemoteSearch } from './searching/RemoteSearch.js';

/** The value of the option `backend`: what `opensearch`, `elasticsearch` and `solr` return. */
export interface Backend {
  /** The product's name, such as `'OpenSearch'`. */
  readonly name: string;
}

/** Searches indexes on a server. A feeder, not a checkpoint, brings them up to date. */
export class RemoteBackend implements SearchBackend, Backend {
  readonly name: string;
  readonly signature = 'remote/1';

  constructor(readonly cluster: Cluster) {
    this.name = cluster.errors.product;
  }

  create(schema: IndexSchema, blobs: BlobStore): IndexEditor {
    return RemoteView.of(schema, blobs).edit();
  }

  /** A manifest starts with the index's name. */
  async load(schema: IndexSchema, blobs: BlobStore, manifest: string): Promise<SavedIndex> {
    const view = RemoteView.of(schema, blobs, this.index(manifest.split(' ')[0], schema));
    return { manifest, view, blobs: new Set() };
  }

  index(name: string, schema: IndexSchema): RemoteIndex {
    return new RemoteIndex(this.cluster, name, schema);
  }

  checkOptions(options: IndexSearchOptions): void {
    const refused = (['explain', 'k1', 'b'] as const).find(name => (options[name] ?? false) !== false);
    if (refused) throw this.cluster.errors.unsupported(`the option '${refused}'`);
  }

  async search(
    targets: readonly SearchTarget[],
    query: string | Query,
    options: IndexSearchOptions,
  ): Promise<JointResult> {
    return rankHits(new RemoteSearch(targets, query, options, this.cluster.errors));
  }

  async matchingKeys(
    targets: readonly SearchTarget[],
    query: string | Query,
    options: IndexSearchOptions,
  ): Promise<MatchingKeys[]> {
    return new RemoteSearch(targets, query, options, this.cluster.errors).matchingKeys();
  }

  async countEach(
    targets: readonly SearchTarget[],
    queries: readonly (string | Query)[],
    options: IndexSearchOptions,
  ): Promise<number[]> {
    return new RemoteSearch(targets, '', options, this.cluster.errors).countEach(queries);
  }
}
