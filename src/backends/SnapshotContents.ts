import type { IndexField } from '../engine/IndexSchema.js';
import { CursorQueue } from '../engine/merging/CursorQueue.js';
import { Slice } from '../engine/merging/slices.js';
import { END, type FieldReader, type Postings } from '../engine/reader.js';
import type { Snapshot } from '../engine/segments/Snapshot.js';
import { compareTerms } from '../schema/terms.js';
import type { FieldContents, IndexContents, KeyPositions, TermCount, TermPositions } from './IndexContents.js';

/** Reads the segments of the embedded engine. It walks whole dictionaries, so it lets the event loop turn. */
export class SnapshotContents implements IndexContents {
  private readonly slice = new Slice();

  constructor(private readonly snapshot: Snapshot) {}

  async topTerms(field: IndexField, prefix: string, limit: number): Promise<TermCount[]> {
    const queue = new CursorQueue(this.parts(field).map(part => ({ ...part, cursor: part.reader.terms() })));
    // The sort is stable, and terms come in order.
    const best = (terms: TermCount[]) => terms.sort((a, b) => b.documents - a.documents).slice(0, limit);
    let top: TermCount[] = [];
    let toBeat = 0;
    while (queue.next()) {
      if (this.slice.isOver) await this.slice.next();
      const { current } = queue;
      if (current.reduce((sum, { cursor }) => sum + cursor.docFreq, 0) <= toBeat) continue;
      const term = current[0].cursor.text();
      if (!term.startsWith(prefix)) continue;
      const documents = current.reduce((sum, { segment, reader, cursor }) => sum + segment.docFreq(reader, cursor), 0);
      if (documents <= toBeat || top.push({ term, documents }) < 2 * limit) continue;
      top = best(top);
      toBeat = top[limit - 1].documents;
    }
    return best(top);
  }

  async postings(field: IndexField, term: string, limit: number) {
    const found: KeyPositions[] = [];
    let total = 0;
    for (const { segment, reader } of this.parts(field)) {
      const entry = reader.lookup(term);
      if (entry === undefined) continue;
      total += segment.docFreq(reader, entry);
      const postings = reader.postings(entry);
      for (const enough = found.length + limit; found.length < enough && postings.next() !== END;) {
        if (!segment.isLive(postings.doc)) continue;
        found.push({ key: segment.reader.key(postings.doc), positions: positionsOf(field, postings) });
      }
    }
    return { total, postings: found.sort((a, b) => compareTerms(a.key, b.key)).slice(0, limit) };
  }

  async document(key: string, fields: readonly IndexField[]): Promise<FieldContents[] | undefined> {
    for (const segment of this.snapshot) {
      const doc = segment.reader.find(key);
      if (doc < 0 || !segment.isLive(doc)) continue;
      const contents: FieldContents[] = [];
      for (const field of fields) {
        const reader = segment.reader.field(field.name);
        const terms = reader ? await this.termsOf(field, reader, doc) : [];
        contents.push({ terms, stored: segment.reader.stored(field.name, doc) });
      }
      return contents;
    }
    return undefined;
  }

  /** No list of a text's terms is kept, so every term of the field is asked whether it has the document. */
  private async termsOf(field: IndexField, reader: FieldReader, doc: number): Promise<TermPositions[]> {
    const terms: TermPositions[] = [];
    const cursor = reader.terms();
    const column = reader.column();
    if (column) {
      for (let i = column.start(doc); i < column.start(doc + 1); i++) {
        cursor.seekOrdinal(column.ordinal(i));
        terms.push({ term: cursor.text(), positions: [] });
      }
      return terms;
    }
    while (cursor.next()) {
      if (this.slice.isOver) await this.slice.next();
      const postings = reader.postings(cursor);
      if (postings.advance(doc) === doc) terms.push({ term: cursor.text(), positions: positionsOf(field, postings) });
    }
    return terms.sort((a, b) => a.positions[0] - b.positions[0]);
  }

  private parts({ name }: IndexField) {
    return this.snapshot.flatMap(segment => {
      const reader = segment.reader.field(name);
      return reader ? [{ segment, reader }] : [];
    });
  }
}

function positionsOf({ type }: IndexField, postings: Postings): number[] {
  return type === 'text' ? Array.from(postings.positions().subarray(0, postings.freq())) : [];
}
