import type { BitSet } from '../BitSet.js';
import { readBytes } from '../codec/ByteSource.js';
import { isFileSource } from '../codec/FileSource.js';
import type { Segment } from '../segments/Segment.js';
import type { Snapshot } from '../segments/Snapshot.js';
import type { SharedSegment } from './messages.js';

let lastId = 0;
const sharedSegments = new WeakMap<Segment, { id: number; bytes?: Uint8Array }>();
const sharedDeletes = new WeakMap<BitSet, SharedSegment['deleted']>();

/** A snapshot as other threads can read it. Its files stay open until `release` is called. */
export function shareSnapshot(snapshot: Snapshot): { segments: SharedSegment[]; release(): void } {
  const holds: (() => void)[] = [];
  const segments = snapshot.map(({ reader, deleted }): SharedSegment => {
    const { source } = reader;
    const shared = sharedSegments.get(reader) ?? { id: ++lastId };
    sharedSegments.set(reader, shared);
    const common = { id: shared.id, deleted: deleted && shareDeleted(deleted) };
    if (isFileSource(source)) {
      const { descriptor } = source.file;
      holds.push(descriptor.hold());
      return { ...common, content: { name: source.name, descriptor: descriptor.number, size: source.size } };
    }
    if (shared.bytes === undefined) {
      shared.bytes = new Uint8Array(new SharedArrayBuffer(source.size));
      shared.bytes.set(readBytes(source, { offset: 0, length: source.size }));
    }
    return { ...common, content: shared.bytes };
  });
  return { segments, release: () => holds.forEach(release => release()) };
}

function shareDeleted(deleted: BitSet): SharedSegment['deleted'] {
  let shared = sharedDeletes.get(deleted);
  if (shared === undefined) {
    shared = { id: ++lastId, words: new Int32Array(new SharedArrayBuffer(deleted.words.byteLength)) };
    shared.words.set(deleted.words);
    sharedDeletes.set(deleted, shared);
  }
  return shared;
}
