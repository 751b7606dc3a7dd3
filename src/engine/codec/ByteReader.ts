import { decodeUtf8 } from '../../analysis/utf8.js';

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  constructor(
    public bytes: Uint8Array,
    public at: number,
  ) {}

  varint(): number {
    let byte = this.bytes[this.at++];
    let value = byte & 0x7f;
    for (let shift = 7; byte > 0x7f; shift += 7) {
      byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  string(): string {
    const length = this.varint();
    return decodeUtf8(this.bytes, this.at, (this.at += length));
  }
}
