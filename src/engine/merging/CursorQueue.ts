import { compareBytes } from '../codec/DictionaryCursor.js';
import type { TermCursor } from '../reader.js';

/** Walks several dictionaries as one, in byte order. */
export class CursorQueue<Source extends { readonly cursor: TermCursor }> {
  /** The sources whose cursors stand on the current term. */
  readonly current: Source[];
  /** The other sources, the one with the lowest term last. */
  private readonly waiting: Source[] = [];

  /** The cursors must stand before their first terms. */
  constructor(sources: readonly Source[]) {
    this.current = [...sources];
  }

  next(): boolean {
    const { current, waiting } = this;
    while (current.length > 0) {
      const source = current.pop()!;
      if (!source.cursor.next()) continue;
      let at = waiting.length;
      for (; at > 0 && compare(waiting[at - 1].cursor, source.cursor) < 0; at--) waiting[at] = waiting[at - 1];
      waiting[at] = source;
    }
    if (waiting.length === 0) return false;
    do current.push(waiting.pop()!);
    while (waiting.length > 0 && compare(waiting[waiting.length - 1].cursor, current[0].cursor) === 0);
    return true;
  }
}

function compare(a: TermCursor, b: TermCursor): number {
  return compareBytes(a.bytes, 0, a.length, b.bytes, b.length);
}
