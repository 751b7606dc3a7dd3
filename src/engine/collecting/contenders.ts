import type { BitSet } from '../BitSet.js';
import { END } from '../reader.js';
import { listDocs } from './listDocs.js';
import type { RankedColumn } from './sortRanks.js';

/** The first `size` documents past the rank `after`. */
interface Page {
  readonly size: number;
  readonly after: number;
}

/** Reading a term's postings costs about as much as looking at this many matches. */
const MATCHES_PER_TERM = 32;
const BUCKET_BITS = 10;
/** By stretch of ordinals; the first is for a missing value. */
const counts = new Int32Array((1 << BUCKET_BITS) + 1);

/** Some of the `count` matches, in no order, among which are all that can be on a sorted page. */
export function contenders(
  matches: BitSet,
  count: number,
  column: RankedColumn | undefined,
  page: Page,
): ArrayLike<number> {
  if (column === undefined || count <= page.size) return listDocs(matches);
  return byFirstTerms(matches, count, column, page) ?? byStretches(listDocs(matches), column, page);
}

/** Where many documents match, the first few values fill the page. Gives up when the other way would be quicker. */
function byFirstTerms(matches: BitSet, count: number, column: RankedColumn, { size, after }: Page) {
  const { field, sign, missing } = column;
  const expectedTerms = (size * field.termCount) / count;
  if (missing < 0 || expectedTerms * MATCHES_PER_TERM > count) return undefined;
  const cursor = field.terms();
  const docs: number[] = [];
  let rank = Math.max(Math.ceil(after), sign > 0 ? 0 : 1 - field.termCount);
  for (let found = 0, budget = count; found < size; rank++) {
    // Past the last term come the missing values, which no term lists.
    if (sign * rank < 0 || !cursor.seekOrdinal(Math.abs(rank))) return undefined;
    if ((budget -= MATCHES_PER_TERM + cursor.docFreq) < 0) return undefined;
    const postings = field.postings(cursor);
    const before = docs.length;
    for (let doc = postings.next(); doc !== END; doc = postings.next()) if (matches.has(doc)) docs.push(doc);
    if (rank > after) found += docs.length - before;
  }
  return docs;
}

/** Counts the documents in each stretch of values to find where the page ends, and drops the rest in place. */
function byStretches(docs: Int32Array, { field, ordinals, sign, missing }: RankedColumn, { size, after }: Page) {
  const { termCount } = field;
  const shift = Math.max(0, 32 - Math.clz32(termCount) - BUCKET_BITS);
  const last = ((termCount - 1) >> shift) + 1;
  counts.fill(0, 0, last + 1);
  for (let i = 0; i < docs.length; i++) counts[((ordinals[docs[i]] >> shift) + 1) | 0]++;

  const wanted = new Uint8Array(last + 1);
  /** Those that are sure to follow `after`. */
  let found = 0;
  const take = (bucket: number, lowestRank: number, highestRank: number) => {
    if (found >= size || highestRank < after) return;
    wanted[bucket] = 1;
    if (lowestRank > after) found += counts[bucket];
  };
  if (missing < 0) take(0, missing, missing);
  for (let bucket = sign > 0 ? 1 : last; found < size && bucket >= 1 && bucket <= last; bucket += sign) {
    const [first, end] = [(bucket - 1) << shift, bucket << shift];
    if (sign > 0) take(bucket, first, end - 1);
    else take(bucket, 1 - end, -first);
  }
  if (missing > 0) take(0, missing, missing);

  let kept = 0;
  for (let i = 0; i < docs.length; i++) {
    const doc = docs[i];
    docs[kept] = doc;
    kept = (kept + wanted[((ordinals[doc] >> shift) + 1) | 0]) | 0;
  }
  return docs.subarray(0, kept);
}
