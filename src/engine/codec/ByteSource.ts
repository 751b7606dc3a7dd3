/** A stretch of a blob. The blob's byte at `offset` is `bytes[offset - start]`. */
export interface ByteWindow {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly start: number;
}

/** Where a part of a blob lies. */
export interface Section {
  readonly offset: number;
  readonly length: number;
}

/** The checked bytes of a blob, read by position. */
export interface ByteSource {
  readonly size: number;
  /** A checksum of the whole blob. */
  readonly seal: number;
  /**
   * A window over at least this range and 4 bytes more, since packed values are read a word at a time. It stays valid
   * for as long as it is held. Throws when the range is damaged, so a caller must stay sound if it does.
   */
  read(offset: number, length: number): ByteWindow;
}

/** A blob that is wholly in memory: every read gives the same window. */
export class MemorySource implements ByteSource, ByteWindow {
  readonly start = 0;
  readonly size: number;
  readonly seal: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(blob: Uint8Array) {
    this.size = blob.length;
    // A Buffer among plain arrays would make every access to `bytes` polymorphic.
    this.bytes = new Uint8Array(blob.buffer, blob.byteOffset, blob.length);
    this.view = new DataView(blob.buffer, blob.byteOffset, blob.length);
    this.seal = this.view.getUint32(blob.length - 4, true);
  }

  read(): ByteWindow {
    return this;
  }
}

export function readBytes(source: ByteSource, { offset, length }: Section): Uint8Array {
  const { bytes, start } = source.read(offset, length);
  return bytes.subarray(offset - start, offset - start + length);
}
