import { grow } from '../../analysis/grow.js';
import { toUtf8 } from '../../analysis/utf8.js';

/** Appends to a growing buffer. Fixed-width integers are little-endian. */
export class ByteWriter {
  length = 0;
  bytes: Uint8Array = new Uint8Array(256);
  view = new DataView(this.bytes.buffer);
  private discarded = 0;

  /** Where the next byte goes, counted from the first that was ever written. */
  get offset(): number {
    return this.discarded + this.length;
  }

  /** Drops the first `count` bytes, which the caller has kept elsewhere. */
  discard(count: number): void {
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    this.discarded += count;
  }

  /** Makes room for `count` more bytes; `bytes` and `view` may be new afterwards. */
  reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.enlarge(this.length + count);
  }

  byte(value: number): void {
    this.reserve(1);
    this.bytes[this.length++] = value;
  }

  uint16(value: number): void {
    this.reserve(2);
    this.view.setUint16(this.length, value, true);
    this.length += 2;
  }

  uint32(value: number): void {
    this.reserve(4);
    this.view.setUint32(this.length, value, true);
    this.length += 4;
  }

  /** Seven bits a byte, lowest first, for values below 2^31. */
  varint(value: number): void {
    this.reserve(5);
    for (; value > 0x7f; value >>>= 7) this.bytes[this.length++] = value | 0x80;
    this.bytes[this.length++] = value;
  }

  append(source: Uint8Array, start = 0, end = source.length): void {
    this.reserve(end - start);
    const { bytes, length } = this;
    // A subarray costs more than copying a few bytes by hand.
    if (end - start > 48) bytes.set(source.subarray(start, end), length);
    else for (let i = start; i < end; i++) bytes[length + i - start] = source[i];
    this.length += end - start;
  }

  string(text: string): void {
    const bytes = toUtf8(text);
    this.varint(bytes.length);
    this.append(bytes);
  }

  /** What was written. It shares memory with the writer. */
  written(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }

  private enlarge(length: number): void {
    this.bytes = grow(this.bytes, length);
    this.view = new DataView(this.bytes.buffer);
  }
}
