import { END } from '../reader.js';
import { LINKS_FIELD, NOTE_FIELD } from './hiddenFields.js';
import type { LiveSegment } from './LiveSegment.js';
import type { Segment } from './Segment.js';

/** An index at one moment. It never changes, and each key is live in at most one of its segments. */
export type Snapshot = readonly LiveSegment<Segment>[];

/** The keys of the documents that have any of these links. */
export function keysLinkedTo(snapshot: Snapshot, links: readonly string[]): string[] {
  const keys = new Set<string>();
  for (const segment of snapshot) {
    const field = segment.reader.field(LINKS_FIELD);
    for (const link of field ? links : []) {
      const term = field!.lookup(link);
      if (term === undefined) continue;
      const postings = field!.postings(term);
      while (postings.next() !== END) if (segment.isLive(postings.doc)) keys.add(segment.reader.key(postings.doc));
    }
  }
  return [...keys];
}

/** Undefined when there is no such document, or it has no note. */
export function noteOf(snapshot: Snapshot, key: string): string | undefined {
  for (const segment of snapshot) {
    const doc = segment.reader.find(key);
    if (doc >= 0 && segment.isLive(doc)) return segment.reader.stored(NOTE_FIELD, doc);
  }
  return undefined;
}

/** Every key, dormant documents' included, in no particular order. */
export function* keysOf(snapshot: Snapshot): Generator<string> {
  for (const segment of snapshot) {
    const keys = segment.reader.keys();
    while (keys.next()) if (segment.isLive(keys.ordinal)) yield keys.text();
  }
}
