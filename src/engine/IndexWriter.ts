import { TokenBuffer } from '../analysis/TokenBuffer.js';
import type { Document } from '../schema/document.js';
import type { IndexSchema } from './IndexSchema.js';
import { liveBytes, nextFullMerge, nextMerge } from './merging/mergePolicy.js';
import { mergeSegments, type MergedSegment } from './merging/mergeSegments.js';
import { runAtOnce, runInSlices } from './merging/slices.js';
import { DocumentBuffer } from './segments/DocumentBuffer.js';
import { LiveSegment } from './segments/LiveSegment.js';
import type { Segment } from './segments/Segment.js';
import type { Snapshot } from './segments/Snapshot.js';

const RAM_BUDGET = 64 << 20;
/** Merges up to this size are part of a flush, so that segments stay few even if the event loop never turns. */
const INLINE_MERGE_BYTES = 128 << 10;
const MAX_IDLE_VOCABULARY_BYTES = 4 << 20;

/** Lent from flush to flush, so that a buffer of one document still finds its stems cached. */
let idleTokens: TokenBuffer | undefined;

/** Makes new snapshots from an old one, which stays as it is. */
export class IndexWriter {
  private pending: { buffer: DocumentBuffer; tokens: TokenBuffer } | undefined;
  /** Keys whose flushed documents the next flush deletes. */
  private replaced: string[] = [];
  private merging = new Set<Segment>();
  private resets = 0;

  constructor(
    private readonly schema: IndexSchema,
    private segments: Snapshot = [],
  ) {}

  /** Inserts or replaces. When it throws, nothing has changed. */
  put(document: Document): void {
    if (this.pending === undefined) {
      const tokens = idleTokens ?? new TokenBuffer();
      idleTokens = undefined;
      this.pending = { buffer: new DocumentBuffer(this.schema, tokens), tokens };
    }
    const { buffer, tokens } = this.pending;
    buffer.put(document);
    if (this.segments.length > 0) this.replaced.push(document.key);
    if (buffer.byteSize + tokens.vocabulary.byteSize > RAM_BUDGET) this.flush();
  }

  delete(key: string): void {
    this.pending?.buffer.delete(key);
    if (this.segments.length > 0) this.replaced.push(key);
  }

  /** The index with every change so far. */
  snapshot(): Snapshot {
    if (this.pending !== undefined || this.replaced.length > 0) this.flush();
    return this.segments;
  }

  /** Goes on from `segments` and forgets all changes. A running merge still counts if its inputs are among them. */
  reset(segments: Snapshot): void {
    this.segments = segments;
    this.pending = undefined;
    this.replaced = [];
    this.resets++;
  }

  get needsMerge(): boolean {
    return nextMerge(this.idleSegments()).length > 0;
  }

  /** Runs the merges that are due. Changes may go on meanwhile; a second merge or optimize may not. */
  merge(): Promise<void> {
    return this.mergeBy(nextMerge);
  }

  /** Merges the present segments into one and drops their deleted documents. */
  optimize(): Promise<void> {
    // Bounded, since writes that go on meanwhile would always leave something to merge.
    let rounds = Math.ceil(this.snapshot().reduce((sum, { reader }) => sum + reader.source.size, 1) / 2 ** 29);
    return this.mergeBy(segments => (rounds-- > 0 ? nextFullMerge(segments) : []));
  }

  private async mergeBy(policy: (segments: Snapshot) => Snapshot): Promise<void> {
    for (let inputs = policy(this.snapshot()); inputs.length > 0; inputs = policy(this.snapshot())) {
      this.merging = new Set(inputs.map(input => input.reader));
      try {
        const { resets } = this;
        const merged = await runInSlices(mergeSegments(inputs));
        if (resets === this.resets || inputs.every(input => this.stillHolds(input))) this.replace(inputs, merged);
      } finally {
        this.merging.clear();
      }
    }
  }

  private flush(): void {
    const fresh = this.pending?.buffer.toSegment();
    const kept = this.segments
      .map(segment => segment.without(this.replacedIn(segment)))
      .filter(segment => segment.liveCount > 0);
    this.segments = fresh ? [...kept, new LiveSegment(fresh)] : kept;
    const tokens = this.pending?.tokens;
    if (tokens && tokens.vocabulary.byteSize + tokens.terms.byteLength < MAX_IDLE_VOCABULARY_BYTES) idleTokens = tokens;
    this.pending = undefined;
    this.replaced = [];

    for (let inputs = nextMerge(this.idleSegments()); inputs.length > 0; inputs = nextMerge(this.idleSegments())) {
      if (inputs.reduce((sum, input) => sum + liveBytes(input), 0) > INLINE_MERGE_BYTES) break;
      this.replace(inputs, runAtOnce(mergeSegments(inputs)));
    }
  }

  private replacedIn(segment: LiveSegment): number[] {
    return this.replaced.map(key => segment.reader.find(key)).filter(doc => doc >= 0 && segment.isLive(doc));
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
      docMaps[index].forEach((mergedDoc, doc) => {
        if (mergedDoc >= 0 && !now?.isLive(doc)) gone.push(mergedDoc);
      });
    });
    const merged = new LiveSegment(segment).without(gone);
    const others = this.segments.filter(({ reader }) => !inputs.some(input => input.reader === reader));
    // Largest first: its best hits let a search prune the others.
    this.segments = (merged.liveCount > 0 ? [...others, merged] : others).sort((a, b) => b.liveCount - a.liveCount);
  }
}
