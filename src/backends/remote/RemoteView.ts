import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { Document } from '../../schema/document.js';
import type { BlobStore } from '../../storage/Storage.js';
import { emptyView } from '../embedded.js';
import type { IndexEditor, IndexStatistics, IndexView, RejectedDocument } from '../SearchBackend.js';
import { every, type Clause } from './Clause.js';
import { exactTerm, idOf, LINKS, LIVE, STATE } from './layout.js';
import { EXISTS, type RemoteIndex } from './RemoteIndex.js';

export const IS_LIVE: Clause = { kind: 'term', field: STATE, term: LIVE };

/**
 * An index on a server, as it is whenever it is asked. Edits never reach the server: they are a transaction's own,
 * and lie over it in an embedded index.
 */
export class RemoteView implements IndexView {
  private constructor(
    readonly schema: IndexSchema,
    /** Undefined while none has been built, so that the overlay holds every document. */
    readonly index: RemoteIndex | undefined,
    readonly overlay: IndexView,
    /** The keys that the overlay answers for. A deleted one has no document. */
    readonly edits: ReadonlyMap<string, Document | undefined>,
  ) {}

  static of(schema: IndexSchema, blobs: BlobStore, index?: RemoteIndex): RemoteView {
    return new RemoteView(schema, index, emptyView(schema, blobs), new Map());
  }

  /** Narrows clauses to the documents that the server answers for. */
  unedited(...filter: Clause[]): Clause {
    return every(filter, this.edits.size > 0 ? [{ kind: 'ids', ids: [...this.edits.keys()].map(idOf) }] : []);
  }

  async keysLinkedTo(links: readonly string[]): Promise<string[]> {
    const keys = await this.overlay.keysLinkedTo(links);
    const linked = this.unedited({ kind: 'terms', field: LINKS, terms: links.map(exactTerm) });
    for await (const some of this.index?.keys(linked) ?? []) keys.push(...some);
    return keys;
  }

  async notes(keys: readonly string[]): Promise<(string | undefined)[]> {
    const notes = await this.index?.notes(keys);
    return keys.map(key => (this.edits.has(key) ? this.edits.get(key)?.note : notes?.get(key)));
  }

  async *keys(): AsyncIterable<string[]> {
    yield* this.overlay.keys();
    yield* this.index?.keys(this.unedited(EXISTS)) ?? [];
  }

  async statistics(): Promise<IndexStatistics> {
    const own = await this.overlay.statistics();
    if (!this.index) return own;
    const { total } = await this.index.select({ query: this.unedited(IS_LIVE), size: 0, withTotal: true });
    return { documents: own.documents + total, bytes: await this.index.bytes(), segments: [] };
  }

  edit(): IndexEditor {
    const editor = this.overlay.edit();
    let edits = new Map(this.edits);
    return {
      async write(documents, deletedKeys): Promise<RejectedDocument[]> {
        for (const key of deletedKeys) edits.set(key, undefined);
        for (const document of documents) edits.set(document.key, document);
        return editor.write(documents, deletedKeys);
      },
      view: async () => new RemoteView(this.schema, this.index, await editor.view(), new Map(edits)),
      reset(view: RemoteView) {
        editor.reset(view.overlay);
        edits = new Map(view.edits);
      },
      compact: fully => editor.compact(fully),
    };
  }

  save(): never {
    throw new Error('A remote index is fed, and never saved.');
  }
}
