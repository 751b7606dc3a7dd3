import type { TokenBuffer } from '../../analysis/TokenBuffer.js';
import type { Document } from '../../schema/document.js';
import { sortKey } from '../../schema/sortKey.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { FieldLayout } from './directory.js';
import { FieldBuffer } from './FieldBuffer.js';
import { DORMANT_FIELD, LINKS_FIELD, NOTE_FIELD, sortFieldOf } from './hiddenFields.js';
import type { Segment } from './Segment.js';
import { SegmentWriter } from './SegmentWriter.js';
import { sortTerms } from './sortTerms.js';

/** A rough cost of a key's map entry. */
const BYTES_PER_DOCUMENT = 64;

/** Collects documents for one new segment. Each one takes a slot; a replaced or deleted one's slot is left out. */
export class DocumentBuffer {
  private slotCount = 0;
  /** By the id of the key in the vocabulary. */
  private readonly slots = new Map<number, number>();
  private readonly fields = new Map<string, FieldBuffer>();
  private readonly stored = new Map<string, (string | undefined)[]>();
  private storedBytes = 0;

  constructor(
    private readonly schema: IndexSchema,
    private readonly tokens: TokenBuffer,
  ) {}

  get byteSize(): number {
    let size = this.storedBytes + this.slotCount * BYTES_PER_DOCUMENT;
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
    this.slots.set(vocabulary.intern(document.key), slot);
  }

  delete(key: string): void {
    if (this.slots.size > 0) this.slots.delete(this.tokens.vocabulary.intern(key));
  }

  /** Returns undefined when no document is left. */
  toSegment(): Segment | undefined {
    if (this.slots.size === 0) return undefined;
    const { vocabulary } = this.tokens;
    const keyIds = Int32Array.from(this.slots.keys());
    sortTerms(keyIds, vocabulary);
    const keys = new DictionaryWriter();
    const order: number[] = [];
    for (const id of keyIds) {
      keys.addTerm(vocabulary.bytes, vocabulary.offsets[id], vocabulary.offsets[id + 1]);
      order.push(this.slots.get(id)!);
    }

    const segment = new SegmentWriter(keys);
    for (const field of this.fields.values()) field.writeTo(segment, order, vocabulary);
    for (const [name, values] of this.stored) {
      const field = segment.startStoredField(name, this.schema.find(name)?.store === 'compressed');
      for (const slot of order) field.add(values[slot] === undefined ? undefined : Buffer.from(values[slot]));
      field.finish();
    }
    return segment.finish();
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
    this.storedBytes += value.length * 2;
  }
}
