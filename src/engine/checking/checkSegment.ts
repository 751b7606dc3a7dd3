import { errors } from '../../errors.js';
import { contentSize, PAGE_SIZE } from '../codec/blob.js';
import { compareBytes, type DictionaryCursor } from '../codec/DictionaryCursor.js';
import { NORM_LENGTHS } from '../codec/norms.js';
import type { Work } from '../merging/slices.js';
import { END, type Column, type Postings } from '../reader.js';
import type { IndexedFieldEntry } from '../segments/directory.js';
import type { Segment } from '../segments/Segment.js';
import { measureNorms } from '../segments/SegmentWriter.js';

/** Under a millisecond of terms or postings. */
const STEP = 2048;
const PAGES_PER_STEP = 32;
const WEIGHTS = Float64Array.from(NORM_LENGTHS, length => 1 / (1 + length));

type Expect = (holds: boolean, otherwise: string) => void;

/** Reads all of a segment as searches would, and throws at the first thing that contradicts another. */
export function* checkSegment(name: string, segment: Segment): Work<void> {
  const expect: Expect = (holds, otherwise) => {
    if (!holds) throw errors.corrupt(name, otherwise);
  };
  const size = contentSize(segment.source.size);
  for (let offset = 0; offset < size; offset += PAGES_PER_STEP * PAGE_SIZE) {
    segment.source.read(offset, Math.min(PAGES_PER_STEP * PAGE_SIZE, size - offset));
    yield;
  }

  const keys = segment.keys();
  expect(keys.count === segment.size, 'has not one key for each document');
  for (const next = inOrder(keys, expect); next();) if (keys.ordinal % STEP === 0) yield;
  for (const entry of segment.directory.indexed) {
    yield* checkField(segment, entry, (holds, otherwise) => {
      if (!holds) expect(false, `${otherwise} in the field ${JSON.stringify(entry.name)}`);
    });
  }
  for (const field of segment.directory.stored) {
    for (let doc = 0; doc < segment.size; doc++) {
      segment.storedBytes(field.name, doc);
      if (doc % 64 === 0) yield;
    }
  }
}

function* checkField(segment: Segment, entry: IndexedFieldEntry, expect: Expect): Work<void> {
  const field = segment.field(entry.name)!;
  const norms = field.norms();
  const { docCount, totalLength } = measureNorms(norms);
  const terms = field.terms();
  expect(norms.length === segment.size && terms.count === entry.termCount, 'has wrong counts');
  expect(docCount === entry.docCount && totalLength === entry.totalLength, 'has wrong statistics');
  const column = field.column();
  /** Terms come in order, and so do each document's values in the column. */
  const valuesSeen = new Int32Array(column ? segment.size : 0);
  let work = 0;
  for (const next = inOrder(terms, expect); next();) {
    const postings = field.postings(terms);
    const bounds = field.postings(terms);
    let count = 0;
    for (let previous = -1, blockEnd = -1, bound = 0; postings.next() !== END; previous = postings.doc, count++) {
      const { doc } = postings;
      expect(doc > previous && doc < segment.size && norms[doc] !== 0, 'has postings out of order or range');
      if (doc > blockEnd) bound = bounds.maxImpact(doc, (blockEnd = bounds.blockEnd(doc)), WEIGHTS);
      expect(postings.freq() * WEIGHTS[norms[doc]] <= bound, 'has a score above the bound of its block');
      if (entry.layout === 'positions') expect(positionsRise(postings), 'has positions out of order');
      if (column) expect(valueOf(column, doc, valuesSeen[doc]++) === terms.ordinal, 'has a wrong column');
      if (++work % STEP === 0) yield;
    }
    expect(count > 0 && count === terms.docFreq, 'has a wrong document count');
  }
  for (let doc = 0; doc < valuesSeen.length; doc++) {
    expect(valueOf(column!, doc, valuesSeen[doc]) === -1, 'has a wrong column');
    if (doc % STEP === 0) yield;
  }
}

/** Returns a `next` that also checks the order. */
function inOrder(cursor: DictionaryCursor, expect: Expect): () => boolean {
  return () => {
    const previous = cursor.bytes.slice(0, cursor.length);
    if (!cursor.next()) return false;
    const rises = compareBytes(previous, 0, previous.length, cursor.bytes, cursor.length) < 0;
    expect(cursor.ordinal === 0 || rises, 'has a dictionary out of order');
    return true;
  };
}

function positionsRise(postings: Postings): boolean {
  const positions = postings.positions();
  for (let i = postings.freq() - 1; i > 0; i--) if (positions[i] <= positions[i - 1]) return false;
  return positions[0] >= 0;
}

/** -1 past the document's last value. */
function valueOf(column: Column, doc: number, index: number): number {
  const at = column.start(doc) + index;
  return at < column.start(doc + 1) ? column.ordinal(at) : -1;
}
