import type { Query } from '../../query/Query.js';
import { BitSet } from '../BitSet.js';
import type { IndexSchema } from '../IndexSchema.js';
import type { Plan } from '../planning/Plan.js';
import { prepareQuery } from '../planning/prepareQuery.js';
import type { SegmentReader } from '../reader.js';
import type { LiveSegment } from '../segments/LiveSegment.js';
import { ReaderCache } from './ReaderCache.js';

/** The documents that a caller may see: those that pass every part given. It is plain data. */
export interface Restriction {
  /** The keys that may be seen. */
  readonly only?: readonly string[];
  /** The keys that may not. */
  readonly except?: readonly string[];
  /** Its matches must depend on each document alone, as those of terms and ranges do. */
  readonly filter?: Query;
}

const filterMatches = new ReaderCache<SegmentReader, BitSet>(64);

/** For each segment, the documents that are deleted or ruled out. Callers must not change the sets. */
export function hiddenDocs(
  schema: IndexSchema,
  segments: readonly LiveSegment[],
  restriction: Restriction | undefined,
): (BitSet | undefined)[] {
  if (restriction === undefined) return segments.map(segment => segment.deleted);
  const { only, except, filter } = restriction;
  const filterText = JSON.stringify(filter);
  let plan: Plan | undefined;
  return segments.map(({ reader, deleted }, index) => {
    let hidden = deleted;
    if (filter) {
      // No time limit: a filter that stopped early would give a wrong set, and the cache would keep it.
      const match = () => matchSet((plan ??= prepareQuery(schema, segments, filter, {})), index, reader);
      hidden = union(complement(filterMatches.get(reader, filterText, match)), hidden);
    }
    if (only) hidden = union(complement(docsOf(reader, only)), hidden);
    if (except) hidden = union(docsOf(reader, except), hidden);
    return hidden;
  });
}

/** A segment's matches, deleted ones included. */
export function matchSet(plan: Plan, index: number, reader: SegmentReader): BitSet {
  const docs = BitSet.ofSize(reader.size);
  plan.matcher(index)?.fill(docs);
  return docs;
}

/** It has stray members past the segment's end, so it serves to hide documents but not to list them. */
export function complement(docs: BitSet): BitSet {
  const words = docs.words.slice();
  for (let i = 0; i < words.length; i++) words[i] = ~words[i];
  return new BitSet(words);
}

/** Adds `other` to `docs`, and returns it. */
export function union(docs: BitSet, other: BitSet | undefined): BitSet {
  if (other) docs.unite(other);
  return docs;
}

function docsOf(reader: SegmentReader, keys: readonly string[]): BitSet {
  const docs = BitSet.ofSize(reader.size);
  // Reading a key in sequence costs a fraction of looking one up.
  if (reader.size < keys.length * 4) {
    const wanted = setOf(keys);
    for (let doc = 0; doc < reader.size; doc++) if (wanted.has(reader.key(doc))) docs.add(doc);
    return docs;
  }
  for (const key of keys) {
    const doc = reader.find(key);
    if (doc >= 0) docs.add(doc);
  }
  return docs;
}

const keySets = new WeakMap<readonly string[], Set<string>>();

function setOf(keys: readonly string[]): Set<string> {
  let set = keySets.get(keys);
  if (set === undefined) keySets.set(keys, (set = new Set(keys)));
  return set;
}
