import type { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { Document } from '../../schema/document.js';
import { sortKey } from '../../schema/sortKey.js';
import type { FileStore } from '../../storage/Storage.js';
import { BlobWriter } from '../codec/BlobWriter.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { Work } from '../merging/slices.js';
import type { FieldLayout } from './directory.js';
import { FieldBuffer } from './FieldBuffer.js';
import { DORMANT_FIELD, LINKS_FIELD, NOTE_FIELD, sortFieldOf } from './hiddenFields.js';
import { KeySlots } from './KeySlots.js';
import type { Segment } from './Segment.js';
import { SegmentWriter } from './SegmentWriter.js';

/** A rough cost of a string, beyond its characters. */
const BYTES_PER_STRING = 32;

/** Collects documents for one new segment. Each one takes a slot; a replaced or deleted one's slot is left out. */
export class DocumentBuffer {
  private slotCount = 0;
  private readonly slots = new KeySlots();
  private readonly fields = new Map<string, FieldBuffer>();
  private readonly stored = new Map<string, (string | undefined)[]>();
  private storedBytes = 0;

  constructor(
    private readonly schema: IndexSchema,
    private readonly tokens: TokenBuffer,
  ) {}

  get byteSize(): number {
    let size = this.storedBytes + this.slots.byteSize;
    for (const field of this.fields.values()) size += field.byteSize;
    return size;
  }

  /** When analysis throws, an earlier document with the same key stays. */
  put(document: Document): void {
    const { vocabulary } = this.tokens;
    const slot = this.slotCount++;
    for (const { field: name, values, stored } of document.fields) {
      const { analyzer, sortable } = this.schema.get(name);
      if (stored !== undefined) this.store(name, slot, stored);
      if (values.length === 0) continue;
      if (analyzer) this.field(name, 'positions').addTexts(slot, values, analyzer, this.tokens);
      else this.field(name, 'column').addTerms(slot, values, vocabulary);
      if (analyzer && sortable) this.field(sortFieldOf(name), 'column').addTerms(slot, values.map(sortKey), vocabulary);
    }
    if (document.links?.length) this.field(LINKS_FIELD, 'bare').addTerms(slot, document.links, vocabulary);
    if (document.dormant) this.field(DORMANT_FIELD, 'bare').addTerms(slot, [''], vocabulary);
    if (document.note !== undefined) this.store(NOTE_FIELD, slot, document.note);
    this.slots.set(document.key, slot);
  }

  delete(key: string): void {
    this.slots.delete(key);
  }

  /** Returns undefined when no document is left. */
  *toSegment(files: FileStore | undefined): Work<Segment | undefined> {
    const { keys, order } = yield* this.slots.sorted();
    if (order.length === 0) return undefined;
    const blob = new BlobWriter(files);
    try {
      const segment = new SegmentWriter(blob, keys);
      for (const field of this.fields.values()) yield* field.writeTo(segment, order, this.tokens.vocabulary);
      for (const [name, values] of this.stored) {
        yield* segment.storeField(name, this.schema.find(name)?.store === 'compressed', doc => {
          const value = values[order[doc]];
          return value === undefined ? undefined : Buffer.from(value);
        });
      }
      return yield* segment.finish();
    } finally {
      blob.abandon();
    }
  }

  private field(name: string, layout: FieldLayout): FieldBuffer {
    let field = this.fields.get(name);
    if (field === undefined) this.fields.set(name, (field = new FieldBuffer(name, layout)));
    return field;
  }

  private store(name: string, slot: number, value: string): void {
    let values = this.stored.get(name);
    if (values === undefined) this.stored.set(name, (values = []));
    values[slot] = value;
    this.storedBytes += value.length * 2 + BYTES_PER_STRING;
  }
}
