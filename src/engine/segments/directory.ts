import { bodyOf } from '../codec/blob.js';
import { ByteReader } from '../codec/ByteReader.js';
import type { ByteSource, Section } from '../codec/ByteSource.js';
import type { ByteWriter } from '../codec/ByteWriter.js';

/** What a field's postings come with: positions for text, a column for other types, nothing for hidden terms. */
const FIELD_LAYOUTS = ['positions', 'column', 'bare'] as const;
export type FieldLayout = (typeof FIELD_LAYOUTS)[number];

export interface IndexedFieldEntry {
  readonly name: string;
  readonly layout: FieldLayout;
  readonly docCount: number;
  readonly totalLength: number;
  readonly termCount: number;
  readonly norms: Section;
  readonly dictionary: Section;
  readonly column: Section;
}

export interface StoredFieldEntry {
  readonly name: string;
  readonly compressed: boolean;
  readonly table: Section;
}

/** The table of contents that ends a segment. The body's last 32 bits are its offset. */
export interface Directory {
  readonly size: number;
  readonly keys: Section;
  readonly indexed: readonly IndexedFieldEntry[];
  readonly stored: readonly StoredFieldEntry[];
}

const VARINT_RANGE = 2 ** 30;

export function writeDirectory(out: ByteWriter, directory: Directory): void {
  const { offset } = out;
  const numbers = (...values: number[]) => values.forEach(value => out.varint(value));
  const sections = (...parts: Section[]) => parts.forEach(part => numbers(part.offset, part.length));
  numbers(directory.size, directory.indexed.length, directory.stored.length);
  sections(directory.keys);
  for (const field of directory.indexed) {
    out.string(field.name);
    numbers(FIELD_LAYOUTS.indexOf(field.layout), field.docCount);
    numbers(Math.floor(field.totalLength / VARINT_RANGE), field.totalLength % VARINT_RANGE, field.termCount);
    sections(field.norms, field.dictionary, field.column);
  }
  for (const field of directory.stored) {
    out.string(field.name);
    numbers(Number(field.compressed));
    sections(field.table);
  }
  out.uint32(offset);
}

export function readDirectory(source: ByteSource): Directory {
  const body = bodyOf(source);
  const end = body.offset + body.length - 4;
  const tail = source.read(end, 4);
  const offset = tail.view.getInt32(end - tail.start, true);
  const { bytes, start } = source.read(offset, end - offset);
  const input = new ByteReader(bytes, offset - start);
  const section = (): Section => ({ offset: input.varint(), length: input.varint() });

  const [size, indexedCount, storedCount] = [input.varint(), input.varint(), input.varint()];
  return {
    size,
    keys: section(),
    indexed: Array.from({ length: indexedCount }, () => ({
      name: input.string(),
      layout: FIELD_LAYOUTS[input.varint()],
      docCount: input.varint(),
      totalLength: input.varint() * VARINT_RANGE + input.varint(),
      termCount: input.varint(),
      norms: section(),
      dictionary: section(),
      column: section(),
    })),
    stored: Array.from({ length: storedCount }, () => ({
      name: input.string(),
      compressed: input.varint() === 1,
      table: section(),
    })),
  };
}
