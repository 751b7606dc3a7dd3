import { grow } from '../../analysis/grow.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import { PostingList } from '../codec/PostingsWriter.js';
import { END, type FieldReader, type Postings, type TermCursor } from '../reader.js';
import type { IndexedFieldEntry, StoredFieldEntry } from '../segments/directory.js';
import type { Segment } from '../segments/Segment.js';
import { SegmentWriter } from '../segments/SegmentWriter.js';
import type { Snapshot } from '../segments/Snapshot.js';
import { CursorQueue } from './CursorQueue.js';
import type { Work } from './slices.js';

export interface MergedSegment {
  readonly segment: Segment;
  /** For each input, the new number of each document; -1 for the deleted. */
  readonly docMaps: readonly Int32Array[];
}

interface FieldSource {
  readonly field: FieldReader;
  readonly cursor: TermCursor;
  readonly docMap: Int32Array;
}

/** About a millisecond of documents or postings. */
const STEP = 4096;

/** Writes the live documents of `inputs` as one segment. */
export function* mergeSegments(inputs: Snapshot): Work<MergedSegment> {
  const docMaps = inputs.map(({ reader }) => new Int32Array(reader.size).fill(-1));
  const size = inputs.reduce((sum, input) => sum + input.liveCount, 0);
  const inputOfDoc = new Int32Array(size);
  const oldDocs = new Int32Array(size);

  const keys = new DictionaryWriter();
  const queue = new CursorQueue(inputs.map(({ reader }, index) => ({ cursor: reader.keys(), index })));
  while (queue.next()) {
    for (const { cursor, index } of queue.current) {
      if (!inputs[index].isLive(cursor.ordinal)) continue;
      docMaps[index][cursor.ordinal] = keys.count;
      inputOfDoc[keys.count] = index;
      oldDocs[keys.count] = cursor.ordinal;
      keys.addTerm(cursor.bytes, 0, cursor.length);
    }
    if (keys.count % STEP === 0) yield;
  }

  const writer = new SegmentWriter(keys);
  for (const entry of distinct(inputs.flatMap(({ reader }) => reader.directory.indexed))) {
    const sources = inputs.flatMap(({ reader }, index) => {
      const field = reader.field(entry.name);
      return field ? [{ field, cursor: field.terms(), docMap: docMaps[index] }] : [];
    });
    yield* mergeField(writer, entry, sources, size);
  }
  for (const { name, compressed } of distinct(inputs.flatMap(({ reader }) => reader.directory.stored))) {
    const field = writer.startStoredField(name, compressed);
    for (let doc = 0; doc < size; doc++) {
      field.add(inputs[inputOfDoc[doc]].reader.storedBytes(name, oldDocs[doc]));
      if (doc % 16 === 0) yield;
    }
    field.finish();
  }
  return { segment: writer.finish(), docMaps };
}

function distinct<Entry extends IndexedFieldEntry | StoredFieldEntry>(entries: Entry[]): Iterable<Entry> {
  return new Map(entries.map(entry => [entry.name, entry])).values();
}

function* mergeField(
  writer: SegmentWriter,
  entry: IndexedFieldEntry,
  sources: FieldSource[],
  size: number,
): Work<void> {
  const norms = new Uint8Array(size);
  for (const { field, docMap } of sources) {
    const old = field.norms();
    for (let doc = 0; doc < old.length; doc++) if (docMap[doc] >= 0) norms[docMap[doc]] = old[doc];
  }
  const field = writer.startField(entry.name, entry.layout, norms);
  const list = new PostingList();
  const queue = new CursorQueue(sources);
  for (let work = 0; queue.next();) {
    interleave(queue.current, entry.layout === 'positions', list);
    const { cursor } = queue.current[0];
    if (list.count > 0) field.addTerm(cursor.bytes, 0, cursor.length, list);
    if ((work += list.count + 8) >= STEP) {
      work = 0;
      yield;
    }
  }
  field.finish();
}

/** Fills `list` with one term's live postings, in the order of their new numbers. */
function interleave(sources: readonly FieldSource[], withPositions: boolean, list: PostingList): void {
  const postings = sources.map(({ field, cursor }) => field.postings(cursor));
  const heads = sources.map(({ docMap }, i) => nextLive(postings[i], docMap));
  const docCount = postings.reduce((sum, { cost }) => sum + cost, 0);
  list.reserve(docCount, 0);
  let count = 0;
  let gapCount = 0;
  for (;;) {
    let lowest = 0;
    let runnerUp = END;
    for (let i = 1; i < heads.length; i++) {
      runnerUp = Math.min(runnerUp, Math.max(heads[i], heads[lowest]));
      if (heads[i] < heads[lowest]) lowest = i;
    }
    if (heads[lowest] === END) break;
    const source = postings[lowest];
    let doc = heads[lowest];
    for (; doc < runnerUp; doc = nextLive(source, sources[lowest].docMap)) {
      const freq = source.freq();
      list.docs[count] = doc;
      list.freqs[count++] = freq;
      if (!withPositions) continue;
      const positions = source.positions();
      const gaps = (list.positionGaps = grow(list.positionGaps, gapCount + freq));
      for (let i = 0, previous = 0; i < freq; previous = positions[i++]) gaps[gapCount++] = positions[i] - previous;
    }
    heads[lowest] = doc;
  }
  list.count = count;
}

function nextLive(postings: Postings, docMap: Int32Array): number {
  for (let doc = postings.next(); doc !== END; doc = postings.next()) if (docMap[doc] >= 0) return docMap[doc];
  return END;
}
