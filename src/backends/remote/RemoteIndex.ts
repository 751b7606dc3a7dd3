import type { IndexSchema } from '../../engine/IndexSchema.js';
import { BulkWriter } from './BulkWriter.js';
import { every, type Clause } from './Clause.js';
import type { Cluster } from './Cluster.js';
import { fromExactTerm, idOf, KEY, NOTE } from './layout.js';
import { ONCE, SEARCHING, type Patience } from './retrying.js';
import type { Selected, Selection } from './Server.js';

const KEYS_PER_PAGE = 5000;
/** A server that has run out of time still needs some to answer. */
const GRACE = 1000;
const OPTIMIZE_TIMEOUT = 3_600_000;

/** Leaves out what a server may keep of a deleted document. */
export const EXISTS: Clause = { kind: 'exists', field: KEY };

/** One index or collection on a server. */
export class RemoteIndex {
  constructor(
    readonly cluster: Cluster,
    readonly name: string,
    readonly schema: IndexSchema,
  ) {}

  create(signal: AbortSignal): Promise<void> {
    return this.cluster.ask(ONCE, signal, (server, call) => server.create(this.name, this.schema, call));
  }

  writer(generation: number, patience: Patience, signal: AbortSignal): BulkWriter {
    return new BulkWriter(this.cluster, this.name, this.schema, generation, patience, signal);
  }

  refresh(patience: Patience, signal: AbortSignal): Promise<void> {
    return this.cluster.ask(patience, signal, (server, call) => server.refresh(this.name, call));
  }

  optimize(signal: AbortSignal): Promise<void> {
    return this.cluster.ask(ONCE, signal, (server, call) => server.optimize(this.name, call), OPTIMIZE_TIMEOUT);
  }

  bytes(): Promise<number> {
    return this.cluster.ask(SEARCHING, undefined, (server, call) => server.bytes(this.name, call));
  }

  /** Only a selection with a time limit can come back incomplete, and then it says so. */
  select(selection: Selection, signal?: AbortSignal): Promise<Selected> {
    const { cluster, name } = this;
    const { timeLimit } = selection;
    const least = timeLimit === undefined ? 0 : timeLimit + GRACE;
    return cluster.ask(
      SEARCHING,
      signal,
      async (server, call) => {
        const selected = await server.select(name, selection, call);
        if (selected.timedOut && timeLimit === undefined) throw cluster.errors.partial('it ran out of time');
        return selected;
      },
      least,
    );
  }

  /** The keys of all the matches, a page at a time. */
  async *keys(query: Clause, signal?: AbortSignal): AsyncGenerator<string[]> {
    for (let after: Selection['after']; ;) {
      const { hits } = await this.select({ query, size: KEYS_PER_PAGE, after }, signal);
      if (hits.length > 0) yield hits.map(hit => fromExactTerm(hit.key));
      if (hits.length < KEYS_PER_PAGE) return;
      after = { values: [], key: hits.at(-1)!.key, inclusive: false };
    }
  }

  async notes(keys: readonly string[]): Promise<Map<string, string | undefined>> {
    const notes = new Map<string, string | undefined>();
    for (let start = 0; start < keys.length; start += KEYS_PER_PAGE) {
      const ids = keys.slice(start, start + KEYS_PER_PAGE).map(idOf);
      const { hits } = await this.select({
        query: every([EXISTS, { kind: 'ids', ids }]),
        size: ids.length,
        stored: [NOTE],
      });
      for (const { key, stored } of hits) notes.set(fromExactTerm(key), stored[NOTE]);
    }
    return notes;
  }
}
