import type { Analyzer } from '../../analysis/Analyzer.js';
import type { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { Vocabulary } from '../../analysis/Vocabulary.js';
import { encodeLength } from '../codec/norms.js';
import type { Work } from '../merging/slices.js';
import { POSITION_GAP } from '../reader.js';
import type { FieldLayout } from './directory.js';
import { Inverter } from './Inverter.js';
import type { SegmentWriter } from './SegmentWriter.js';
import { sortTerms } from './sortTerms.js';
import { SLOT_SIZE, TokenLog } from './TokenLog.js';

/** Owns the vocabulary's per-term counters, which are all 0 between flushes. */
const COUNTERS = {};
const NORMS_PER_STEP = 1 << 14;

/** Collects one field of a new segment's documents. */
export class FieldBuffer {
  private readonly log = new TokenLog();

  constructor(
    private readonly name: string,
    private readonly layout: FieldLayout,
  ) {}

  get byteSize(): number {
    return this.log.byteSize;
  }

  addTexts(slot: number, texts: readonly string[], analyzer: Analyzer, buffer: TokenBuffer): void {
    const { log } = this;
    log.startSlot();
    let base = 0;
    for (const text of texts) {
      analyzer.run(text, buffer);
      if (buffer.count === 0) continue;
      log.addTokens(buffer, base);
      base += buffer.positions[buffer.count - 1] + 1 + POSITION_GAP;
    }
    log.endSlot(slot);
  }

  addTerms(slot: number, terms: readonly string[], vocabulary: Vocabulary): void {
    const { log } = this;
    log.startSlot();
    for (const term of terms.length > 1 ? new Set(terms) : terms) log.addTerm(vocabulary.intern(term));
    log.endSlot(slot);
  }

  /** Writes the slots in `order` as the documents 0, 1, 2 and so on, and leaves out all others. */
  *writeTo(segment: SegmentWriter, order: ArrayLike<number>, vocabulary: Vocabulary): Work<void> {
    const inverter = new Inverter(this.log, order, vocabulary.memo(COUNTERS));
    try {
      for (let doc = 0; doc < order.length; yield) doc = inverter.count(doc);
      const terms = inverter.distinctTerms;
      yield* sortTerms(terms, vocabulary);
      inverter.allot();
      for (let doc = 0; doc < order.length; yield) doc = inverter.place(doc);
      const norms = new Uint8Array(order.length);
      for (let doc = 0; doc < order.length; yield) doc = this.fillNorms(norms, order, doc);
      const field = segment.startField(this.name, this.layout, norms);
      while (inverter.write(field, vocabulary)) yield;
      yield* field.finish();
    } finally {
      inverter.release();
    }
  }

  /** Does some documents from `start` on, and returns the next. */
  private fillNorms(norms: Uint8Array, order: ArrayLike<number>, start: number): number {
    const { slots } = this.log;
    const end = Math.min(start + NORMS_PER_STEP, order.length);
    for (let doc = start; doc < end; doc++) {
      const slot = order[doc] * SLOT_SIZE;
      if (slot < slots.length) norms[doc] = encodeLength(slots[slot + 3]);
    }
    return end;
  }
}
