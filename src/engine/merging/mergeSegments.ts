import type { FileStore } from '../../storage/Storage.js';
import { BlobWriter } from '../codec/BlobWriter.js';
import { DictionaryWriter } from '../codec/DictionaryWriter.js';
import { PART_SIZE, PostingList } from '../codec/PostingsWriter.js';
import type { IndexedFieldEntry, StoredFieldEntry } from '../segments/directory.js';
import type { Segment } from '../segments/Segment.js';
import { SegmentWriter } from '../segments/SegmentWriter.js';
import type { Snapshot } from '../segments/Snapshot.js';
import { CursorQueue } from './CursorQueue.js';
import { interleave, MergeInput } from './MergeInput.js';
import type { Work } from './slices.js';

export interface MergedSegment {
  readonly segment: Segment;
  /** For each input, the new number of each document; -1 for the deleted. */
  readonly docMaps: readonly Int32Array[];
}

/** Under a millisecond of keys or postings. */
const STEP = 4096;

/** Writes the live documents of `inputs` as one segment. */
export function* mergeSegments(inputs: Snapshot, files: FileStore | undefined): Work<MergedSegment> {
  const docMaps = inputs.map(({ reader }) => new Int32Array(reader.size));
  const size = inputs.reduce((sum, input) => sum + input.liveCount, 0);
  const inputOfDoc = new Int32Array(size);
  const oldDocs = new Int32Array(size);

  const keys = new DictionaryWriter();
  const queue = new CursorQueue(inputs.map(({ reader }, index) => ({ cursor: reader.keys(), index })));
  for (let work = 1; queue.next(); work++) {
    for (const { cursor, index } of queue.current) {
      const live = inputs[index].isLive(cursor.ordinal);
      docMaps[index][cursor.ordinal] = live ? keys.count : -1;
      if (!live) continue;
      inputOfDoc[keys.count] = index;
      oldDocs[keys.count] = cursor.ordinal;
      keys.addTerm(cursor.bytes, 0, cursor.length);
    }
    if (work % STEP === 0) yield;
  }

  const blob = new BlobWriter(files);
  try {
    const writer = new SegmentWriter(blob, keys);
    for (const entry of distinct(inputs.flatMap(({ reader }) => reader.directory.indexed))) {
      yield* mergeField(writer, entry, inputs, docMaps, size);
    }
    for (const { name, compressed } of distinct(inputs.flatMap(({ reader }) => reader.directory.stored))) {
      yield* writer.storeField(name, compressed, doc => inputs[inputOfDoc[doc]].reader.storedBytes(name, oldDocs[doc]));
    }
    return { segment: yield* writer.finish(), docMaps };
  } finally {
    blob.abandon();
  }
}

function distinct<Entry extends IndexedFieldEntry | StoredFieldEntry>(entries: Entry[]): Iterable<Entry> {
  return new Map(entries.map(entry => [entry.name, entry])).values();
}

function* mergeField(
  writer: SegmentWriter,
  { name, layout }: IndexedFieldEntry,
  segments: Snapshot,
  docMaps: readonly Int32Array[],
  size: number,
): Work<void> {
  const norms = new Uint8Array(size);
  const inputs: MergeInput[] = [];
  for (const [index, { reader, deleted }] of segments.entries()) {
    const old = reader.field(name);
    if (old === undefined) continue;
    copyNorms(old.norms(), docMaps[index], norms);
    inputs.push(
      new MergeInput(reader.source, old.terms(), docMaps[index], deleted !== undefined, layout === 'positions'),
    );
    yield;
  }

  const field = writer.startField(name, layout, norms);
  const list = new PostingList();
  const queue = new CursorQueue(inputs);
  for (let work = 0; queue.next();) {
    const { current } = queue;
    let docFreq = 0;
    for (let i = 0; i < current.length; i++) {
      current[i].open();
      docFreq += current[i].cursor.docFreq;
    }
    do {
      interleave(current, list);
      field.addPostings(list, list.count < PART_SIZE ? list.count : docFreq);
      if ((work += list.count + 8) >= STEP) {
        work = 0;
        yield;
      }
    } while (list.count === PART_SIZE);
    field.finishTerm(current[0].cursor.bytes, 0, current[0].cursor.length);
  }
  yield* field.finish();
}

function copyNorms(from: Uint8Array, docMap: Int32Array, to: Uint8Array): void {
  for (let doc = 0; doc < from.length; doc++) if (docMap[doc] >= 0) to[docMap[doc]] = from[doc];
}
