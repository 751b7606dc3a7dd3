import { grow } from '../../analysis/grow.js';
import type { TermCursor } from '../reader.js';
import type { TermTable } from './TermTable.js';

/** Walks the terms of one document's field. */
export class MemoryCursor implements TermCursor {
  bytes: Uint8Array = new Uint8Array(32);
  length = 0;
  ordinal = -1;
  offset = 0;
  positionsLength = 0;
  readonly docFreq = 1;
  readonly docsLength = 0;

  constructor(private readonly table: TermTable) {}

  text(): string {
    return this.table.text(this.ordinal);
  }

  next(): boolean {
    return this.seekOrdinal(this.ordinal + 1);
  }

  seek(target: Uint8Array, length: number): boolean {
    return this.seekOrdinal(this.table.seek(target, length));
  }

  seekOrdinal(ordinal: number): boolean {
    const { size, ids, starts, vocabulary } = this.table;
    this.ordinal = Math.min(ordinal, size);
    if (ordinal >= size) return false;
    const id = (this.offset = ids[ordinal]);
    this.positionsLength = starts[ordinal + 1] - starts[ordinal];
    const start = vocabulary.offsets[id];
    const length = (this.length = vocabulary.offsets[id + 1] - start);
    const bytes = (this.bytes = grow(this.bytes, length));
    for (let i = 0; i < length; i++) bytes[i] = vocabulary.bytes[start + i];
    return true;
  }
}
