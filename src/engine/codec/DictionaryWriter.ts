import { grow } from '../../analysis/grow.js';
import type { Section } from './ByteSource.js';
import { ByteWriter } from './ByteWriter.js';

/*
 * A dictionary is the term count and each block's offset (32 bits each), then blocks of 16 terms. A term is the
 * length that it shares with the one before, the length of the rest, and the rest; a block's first shares nothing.
 * With postings, each term goes on with its document count and its two lengths, and a block's first with its offset.
 */
export const TERMS_PER_BLOCK = 16;

export class DictionaryWriter {
  count = 0;
  private readonly blockOffsets = new ByteWriter();
  private readonly blocks = new ByteWriter();
  private previous: Uint8Array = new Uint8Array(64);
  private previousLength = 0;

  /** Terms must come in byte order. */
  addTerm(bytes: Uint8Array, start: number, end: number): void {
    if (this.count++ % TERMS_PER_BLOCK === 0) {
      this.blockOffsets.uint32(this.blocks.length);
      this.previousLength = 0;
    }
    const length = end - start;
    const previous = length > this.previous.length ? (this.previous = grow(this.previous, length)) : this.previous;
    const limit = Math.min(length, this.previousLength);
    let shared = 0;
    while (shared < limit && previous[shared] === bytes[start + shared]) shared++;
    const { blocks } = this;
    blocks.varint(shared);
    blocks.varint(length - shared);
    blocks.reserve(length - shared);
    const written = blocks.bytes;
    for (let i = shared, at = blocks.length; i < length; i++) written[at++] = previous[i] = bytes[start + i];
    blocks.length += length - shared;
    this.previousLength = length;
  }

  /** Describes the postings of the term just added. They must follow those of the term before without a gap. */
  addPostings(docFreq: number, offset: number, docsLength: number, positionsLength: number): void {
    this.blocks.varint(docFreq);
    this.blocks.varint(docsLength);
    this.blocks.varint(positionsLength);
    if (this.count % TERMS_PER_BLOCK === 1) this.blocks.varint(offset);
  }

  writeTo(out: ByteWriter): Section {
    const { offset } = out;
    out.uint32(this.count);
    out.append(this.blockOffsets.written());
    out.append(this.blocks.written());
    return { offset, length: out.offset - offset };
  }
}
