import { setImmediate } from 'node:timers/promises';
import type { IndexSchema } from '../../engine/IndexSchema.js';
import type { Document } from '../../schema/document.js';
import type { RejectedDocument } from '../SearchBackend.js';
import type { Cluster } from './Cluster.js';
import { DocumentEncoder } from './DocumentEncoder.js';
import { failureOf } from './errors.js';
import { idOf } from './layout.js';
import { BUILDING, type Patience } from './retrying.js';
import type { Refusal, Write } from './Server.js';

const REQUEST_LENGTH = 1 << 20;
/** What a write adds to a request besides its document. */
const WRITE_LENGTH = 100;
/** The server indexes these while the next rows are read. */
const OPEN_REQUESTS = 4;
/** Each request has a version of its own, above all those of earlier generations. */
const VERSIONS_PER_GENERATION = 2 ** 22;

interface PendingWrite extends Write {
  readonly document?: Document;
}

/** Sends the writes of one generation in bulk. Between two calls of `flush`, a key may be written once. */
export class BulkWriter {
  /** Whether the server has met a version above this writer's. */
  overtaken = false;
  private readonly encoder: DocumentEncoder;
  private readonly open = new Set<Promise<void>>();
  private readonly rejected: RejectedDocument[] = [];
  private failure: Error | undefined;
  private writes: PendingWrite[] = [];
  private length = 0;
  private requests = 0;

  constructor(
    private readonly cluster: Cluster,
    private readonly index: string,
    schema: IndexSchema,
    private readonly generation: number,
    /** Rises once a request is full: a long backlog that failed at every hiccup would never be through. */
    public patience: Patience,
    private readonly signal: AbortSignal,
  ) {
    this.encoder = new DocumentEncoder(schema);
  }

  /** Returns the documents that could not be analyzed. Those that the server rejects come from `flush`. */
  async write(documents: readonly Document[], deletedKeys: readonly string[]): Promise<RejectedDocument[]> {
    const failed: RejectedDocument[] = [];
    for (const key of deletedKeys) if (this.add({ id: idOf(key), json: undefined })) await this.dispatch();
    for (const document of documents) {
      let json;
      try {
        json = this.encoder.encode(document);
      } catch (error) {
        failed.push({ document, error });
        continue;
      }
      if (this.add({ id: idOf(document.key), json, document })) await this.dispatch();
    }
    return failed;
  }

  /** Waits until the server has all the writes, and returns those that it has rejected for good. */
  async flush(): Promise<RejectedDocument[]> {
    if (this.writes.length > 0) await this.dispatch();
    await this.idle();
    if (this.failure) throw this.failure;
    return this.rejected.splice(0);
  }

  /** Waits for the requests that are under way, however they end. */
  async idle(): Promise<void> {
    await Promise.all(this.open);
  }

  /** Returns whether a request is full. */
  private add(write: PendingWrite): boolean {
    this.writes.push(write);
    this.length += WRITE_LENGTH + (write.json?.length ?? 0);
    if (this.length < REQUEST_LENGTH) return false;
    this.patience = BUILDING;
    return true;
  }

  private async dispatch(): Promise<void> {
    while (this.open.size >= OPEN_REQUESTS) await Promise.race(this.open);
    if (this.failure) throw this.failure;
    const request: Promise<void> = this.send(this.writes)
      .catch((error: Error) => void (this.failure ??= error))
      .finally(() => this.open.delete(request));
    this.open.add(request);
    this.writes = [];
    this.length = 0;
    await setImmediate(); // Lets the request leave.
  }

  /** Returns false for a refusal that is worth another try. */
  private settle({ document }: PendingWrite, { status, reason }: Refusal): boolean {
    if (status === 409) return (this.overtaken = true);
    if (status !== 400 || !document) return false;
    this.rejected.push({ document, error: this.cluster.errors.rejected(reason) });
    return true;
  }

  private async send(writes: readonly PendingWrite[]): Promise<void> {
    const { errors } = this.cluster;
    let left = writes;
    try {
      await this.cluster.ask(this.patience, this.signal, async (server, call) => {
        const version = this.generation * VERSIONS_PER_GENERATION + this.requests++;
        const refused = await server.write(this.index, left, version, call);
        const refusals = refused.filter(refusal => !this.settle(left[refusal.at], refusal));
        left = refusals.map(({ at }) => left[at]);
        if (left.length > 0) throw errors.status(refusals[0].status, refusals[0].reason);
      });
    } catch (error) {
      if (failureOf(error) !== 'tooLarge') throw error;
      if (left.length > 1) {
        await this.send(left.slice(0, left.length >> 1));
        await this.send(left.slice(left.length >> 1));
      } else if (left[0].document) {
        this.rejected.push({ document: left[0].document, error: errors.rejected('it is too large') });
      } else {
        throw error;
      }
    }
  }
}
