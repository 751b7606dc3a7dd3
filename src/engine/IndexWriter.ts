import type { Document } from '../schema/document.js';
import type { FileStore } from '../storage/Storage.js';
import type { IndexSchema } from './IndexSchema.js';
import { liveBytes, nextFullMerge, nextMerge } from './merging/mergePolicy.js';
import { mergeSegments, type MergedSegment } from './merging/mergeSegments.js';
import { runAtOnce, runInSlices, type Work } from './merging/slices.js';
import { Batch } from './segments/Batch.js';
import { LiveSegment } from './segments/LiveSegment.js';
import type { Segment } from './segments/Segment.js';
import type { Snapshot } from './segments/Snapshot.js';

/** Merges up to this size are part of a flush, so that segments stay few even if the event loop never turns. */
const INLINE_MERGE_BYTES = 128 << 10;

export interface WriterOptions {
  /** Where large new segments go, so that they need not be in memory until they are committed. */
  readonly files?: FileStore;
  /** The bytes of buffered changes at which they are flushed. A flush takes about as much again. */
  readonly bufferSize?: number;
  /** Told of each segment that is no longer part of the index. Older snapshots, and running work, may still read it. */
  readonly onDrop?: (segment: Segment) => void;
}

/** Makes new snapshots from an old one, which stays as it is. */
export class IndexWriter {
  private open: Batch | undefined;
  /** Batches that take no more changes, oldest first. */
  private sealed: Batch[] = [];
  /** The flush of the first of them. Whoever needs its result drives it on. */
  private flushing: Work<void> | undefined;
  private merging = new Set<Segment>();
  private resets = 0;
  private readonly bufferSize: number;

  constructor(
    private readonly schema: IndexSchema,
    private segments: Snapshot = [],
    private readonly options: WriterOptions = {},
  ) {
    this.bufferSize = options.bufferSize ?? 64 << 20;
  }

  /** Inserts or replaces. When it throws, nothing has changed. */
  put(document: Document): void {
    this.batch().put(document);
  }

  delete(key: string): void {
    this.batch().delete(key);
  }

  /** Whether the next change will flush first. A caller that can wait awaits `flush` then, and blocks nothing. */
  get isFull(): boolean {
    return this.open !== undefined && this.open.byteSize > this.bufferSize;
  }

  get hasChanges(): boolean {
    return this.open !== undefined || this.isFlushing;
  }

  get isFlushing(): boolean {
    return this.sealed.length > 0;
  }

  /** The index with every change so far. */
  snapshot(): Snapshot {
    if (this.hasChanges) runAtOnce(this.flushAll());
    return this.segments;
  }

  /** Like `snapshot`, in slices. Changes may go on meanwhile; they need not be in the result. */
  async flush(): Promise<Snapshot> {
    await runInSlices(this.flushAll());
    return this.segments;
  }

  /** Goes on from `segments` and forgets all changes. A running merge still counts if its inputs are among them. */
  reset(segments: Snapshot): void {
    this.flushing?.return();
    this.segments = segments;
    this.open = this.flushing = undefined;
    this.sealed = [];
    this.resets++;
  }

  get needsMerge(): boolean {
    return nextMerge(this.idleSegments()).length > 0;
  }

  /** Runs the merges that are due. Changes may go on meanwhile; a second merge or optimize may not. */
  async merge(): Promise<void> {
    await this.flush();
    await this.mergeBy(nextMerge);
  }

  /** Merges the present segments into one and drops their deleted documents. */
  async optimize(): Promise<void> {
    // Bounded, since writes that go on meanwhile would always leave something to merge.
    let rounds = Math.ceil((await this.flush()).reduce((sum, { reader }) => sum + reader.source.size, 1) / 2 ** 29);
    await this.mergeBy(segments => (rounds-- > 0 ? nextFullMerge(segments) : []));
  }

  private batch(): Batch {
    if (this.isFull) this.snapshot();
    return (this.open ??= new Batch(this.schema));
  }

  private async mergeBy(policy: (segments: Snapshot) => Snapshot): Promise<void> {
    for (let inputs = policy(this.segments); inputs.length > 0; inputs = policy(this.segments)) {
      this.merging = new Set(inputs.map(input => input.reader));
      try {
        const { resets } = this;
        const merged = await runInSlices(mergeSegments(inputs, this.options.files));
        if (resets === this.resets || inputs.every(input => this.stillHolds(input))) this.replace(inputs, merged);
      } finally {
        this.merging.clear();
      }
    }
  }

  private *flushAll(): Work<void> {
    if (this.open) this.sealed.push(this.open);
    this.open = undefined;
    for (const last = this.sealed.at(-1)!; this.sealed.includes(last); yield) {
      // A flush that throws is dropped and its batch is kept, so the next call starts it anew.
      const flushing = this.flushing ?? this.flushFirst();
      this.flushing = undefined;
      if (!flushing.next().done) this.flushing = flushing;
    }
  }

  private *flushFirst(): Work<void> {
    const [batch] = this.sealed;
    const fresh = yield* batch.toSegment(this.options.files);
    // A merge may swap segments whenever this yields.
    const superseded = new Map<Segment, number[]>();
    for (let older; (older = this.segments.find(({ reader }) => !superseded.has(reader)));) {
      superseded.set(older.reader, yield* batch.supersededIn(older.reader));
    }
    const kept = this.segments.map(older =>
      older.without(superseded.get(older.reader)!.filter(doc => older.isLive(doc))),
    );
    this.keep(fresh ? [...kept, new LiveSegment(fresh)] : kept);
    this.sealed.shift();

    for (let inputs = nextMerge(this.idleSegments()); inputs.length > 0; inputs = nextMerge(this.idleSegments())) {
      if (inputs.reduce((sum, input) => sum + liveBytes(input), 0) > INLINE_MERGE_BYTES) break;
      this.replace(inputs, runAtOnce(mergeSegments(inputs, this.options.files)));
    }
  }

  /** Makes those of `segments` that have live documents the index. A batch that changed nothing keeps the snapshot. */
  private keep(segments: Snapshot): void {
    const before = this.segments;
    if (segments.length === before.length && segments.every((segment, i) => segment === before[i])) return;
    this.segments = segments.filter(segment => segment.liveCount > 0);
    const dropped = new Set([...before, ...segments].map(({ reader }) => reader));
    for (const { reader } of this.segments) dropped.delete(reader);
    for (const segment of dropped) this.options.onDrop?.(segment);
  }

  /** Whether the segment is still here, with none of its deleted documents back. */
  private stillHolds({ reader, deleted }: LiveSegment): boolean {
    const now = this.segments.find(segment => segment.reader === reader);
    const revived = deleted?.clone();
    if (now?.deleted) revived?.subtract(now.deleted);
    return now !== undefined && !revived?.count();
  }

  private idleSegments(): Snapshot {
    return this.segments.filter(segment => !this.merging.has(segment.reader));
  }

  /** Swaps a merge's inputs for its result, less the documents that were deleted while it ran. */
  private replace(inputs: Snapshot, { segment, docMaps }: MergedSegment): void {
    const gone: number[] = [];
    inputs.forEach((input, index) => {
      const now = this.segments.find(({ reader }) => reader === input.reader);
      if (now === input) return;
      const docMap = docMaps[index];
      for (let doc = 0; doc < docMap.length; doc++) if (docMap[doc] >= 0 && !now?.isLive(doc)) gone.push(docMap[doc]);
    });
    const others = this.segments.filter(({ reader }) => !inputs.some(input => input.reader === reader));
    // Largest first: its best hits let a search prune the others.
    this.keep([...others, new LiveSegment(segment).without(gone)].sort((a, b) => b.liveCount - a.liveCount));
  }
}
