import { TokenBuffer } from '../../analysis/TokenBuffer.js';
import { planQuery } from '../planning/planQuery.js';
import type { TermLevelQuery } from '../planning/TermLevelQuery.js';
import type { FieldReader, SegmentReader } from '../reader.js';
import type { IndexField } from '../IndexSchema.js';
import { LiveSegment } from '../segments/LiveSegment.js';
import { MemoryField } from './MemoryField.js';

/** A vocabulary serves many documents, since it caches stems. Past this many terms or bytes, a new one starts. */
const MAX_KEPT_TERMS = 1 << 15;
const MAX_KEPT_TERM_BYTES = 1 << 20;
/** The buffers of a longer document are let go. */
const MAX_KEPT_TOKENS = 1 << 20;

/** One document, as a segment that the engine's planner and matchers can read. */
export class MemoryDocument implements SegmentReader {
  readonly size = 1;
  tokens = new TokenBuffer();
  /** The first `used` belong to this document; the others wait for the next one. */
  private buffers: MemoryField[] = [];
  private used = 0;
  private readonly segments = [new LiveSegment(this)];

  get fields(): readonly MemoryField[] {
    return this.buffers.slice(0, this.used);
  }

  get byteSize(): number {
    const { vocabulary, terms } = this.tokens;
    const tokenBytes = terms.byteLength * 5;
    return this.buffers.reduce((sum, field) => sum + field.byteSize, vocabulary.byteSize + tokenBytes);
  }

  /** `values` are a text field's texts, or any other field's terms. */
  add(field: IndexField, values: readonly string[]): void {
    const { analyzer } = field;
    if (analyzer === undefined) return this.buffer(field).addTerms(values);
    for (const text of values) {
      analyzer.run(text, this.tokens);
      this.buffer(field).addTokens(this.tokens);
    }
  }

  buffer({ name, type }: IndexField): MemoryField {
    let buffer = this.named(name);
    if (buffer === undefined) {
      buffer = this.buffers[this.used++] ??= new MemoryField(this.tokens.vocabulary);
      buffer.reuse(name, type === 'text');
    }
    return buffer;
  }

  /** Undefined when it does not match. */
  score(query: TermLevelQuery): number | undefined {
    const matcher = planQuery(query, this.segments).matcher(0);
    return matcher?.next() === 0 ? matcher.score() : undefined;
  }

  clear(): void {
    const { vocabulary, terms } = this.tokens;
    let tokens = terms.length;
    for (let i = 0; i < this.used; i++) tokens = Math.max(tokens, this.buffers[i].count);
    this.used = 0;
    const isSmall = vocabulary.size <= MAX_KEPT_TERMS && vocabulary.offsets[vocabulary.size] <= MAX_KEPT_TERM_BYTES;
    if (isSmall && tokens <= MAX_KEPT_TOKENS) return;
    this.tokens = new TokenBuffer();
    this.buffers = [];
  }

  field(name: string): FieldReader | undefined {
    const field = this.named(name);
    return field?.count ? field : undefined;
  }

  key(): string {
    return '';
  }

  find(key: string): number {
    return key === '' ? 0 : -1;
  }

  stored(): undefined {
    return undefined;
  }

  private named(name: string): MemoryField | undefined {
    for (let i = 0; i < this.used; i++) if (this.buffers[i].name === name) return this.buffers[i];
    return undefined;
  }
}
