import { BitSet } from '../BitSet.js';
import { NORM_LENGTHS } from '../codec/norms.js';
import { END, type FieldReader, type SegmentReader, type TermEntry } from '../reader.js';

export interface FieldStatistics {
  readonly docCount: number;
  readonly totalLength: number;
}

interface LiveField extends FieldStatistics {
  readonly docFreqs: Map<number, number>;
}

const MAX_CACHED_TERMS = 4096;

/**
 * A segment without its deleted documents. It is immutable. Its statistics count live documents only, so that a
 * score depends on what the index holds and not on how it came to hold it.
 */
export class LiveSegment<Reader extends SegmentReader = SegmentReader> {
  private fields: Map<FieldReader, LiveField> | undefined = undefined;

  constructor(
    readonly reader: Reader,
    readonly deleted?: BitSet,
    readonly liveCount = reader.size - (deleted?.count() ?? 0),
  ) {}

  isLive(doc: number): boolean {
    return this.deleted === undefined || !this.deleted.has(doc);
  }

  without(docs: readonly number[]): LiveSegment<Reader> {
    if (docs.length === 0) return this;
    const deleted = this.deleted?.clone() ?? BitSet.ofSize(this.reader.size);
    for (const doc of docs) deleted.add(doc);
    return new LiveSegment(this.reader, deleted);
  }

  statistics(field: FieldReader): FieldStatistics {
    return this.deleted === undefined ? field : this.liveField(field, this.deleted);
  }

  docFreq(field: FieldReader, term: TermEntry): number {
    const { deleted } = this;
    if (deleted === undefined) return term.docFreq;
    const { docFreqs } = this.liveField(field, deleted);
    let docFreq = docFreqs.get(term.ordinal);
    if (docFreq !== undefined) return docFreq;

    docFreq = term.docFreq;
    const postings = field.postings(term);
    for (let gone = deleted.nextFrom(0); gone !== END;) {
      const doc = postings.advance(gone);
      if (doc === END) break;
      if (deleted.has(doc)) docFreq--;
      gone = deleted.nextFrom(doc + 1);
    }
    if (docFreqs.size >= MAX_CACHED_TERMS) docFreqs.clear();
    docFreqs.set(term.ordinal, docFreq);
    return docFreq;
  }

  private liveField(field: FieldReader, deleted: BitSet): LiveField {
    let live = (this.fields ??= new Map<FieldReader, LiveField>()).get(field);
    if (live !== undefined) return live;
    let { docCount, totalLength } = field;
    const norms = field.norms();
    for (let doc = deleted.nextFrom(0); doc !== END; doc = deleted.nextFrom(doc + 1)) {
      if (norms[doc] !== 0) docCount--;
      totalLength -= NORM_LENGTHS[norms[doc]];
    }
    this.fields.set(field, (live = { docCount, totalLength, docFreqs: new Map() }));
    return live;
  }
}
