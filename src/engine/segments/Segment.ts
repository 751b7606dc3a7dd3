import type { ByteSource } from '../codec/ByteSource.js';
import { DictionaryCursor } from '../codec/DictionaryCursor.js';
import { StoredValuesReader } from '../codec/storedValues.js';
import type { SegmentReader } from '../reader.js';
import { readDirectory, type Directory } from './directory.js';
import { SegmentField } from './SegmentField.js';

/** An immutable set of documents, searched in the bytes in which it is stored. Opening reads only its directory. */
export class Segment implements SegmentReader {
  readonly size: number;
  readonly directory: Directory;
  private readonly fields = new Map<string, SegmentField>();
  private readonly storedReaders = new Map<string, StoredValuesReader>();
  private keyCursor: DictionaryCursor | undefined = undefined;

  constructor(readonly source: ByteSource) {
    this.directory = readDirectory(source);
    this.size = this.directory.size;
    for (const entry of this.directory.indexed) this.fields.set(entry.name, new SegmentField(source, entry));
    for (const { name, table } of this.directory.stored) {
      this.storedReaders.set(name, new StoredValuesReader(source, table));
    }
  }

  /** A key's ordinal is its document's number. */
  keys(): DictionaryCursor {
    return new DictionaryCursor(this.source, this.directory.keys, false);
  }

  key(doc: number): string {
    const cursor = (this.keyCursor ??= this.keys());
    cursor.seekOrdinal(doc);
    return cursor.text();
  }

  find(key: string): number {
    const cursor = (this.keyCursor ??= this.keys());
    return cursor.seekExact(key) ? cursor.ordinal : -1;
  }

  field(name: string): SegmentField | undefined {
    return this.fields.get(name);
  }

  stored(field: string, doc: number): string | undefined {
    const bytes = this.storedBytes(field, doc);
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  }

  storedBytes(field: string, doc: number): Uint8Array | undefined {
    return this.storedReaders.get(field)?.read(doc);
  }
}
