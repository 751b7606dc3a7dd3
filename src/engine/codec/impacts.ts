import { NORM_LENGTHS } from './norms.js';

/*
 * A block's impacts are a few (frequency, norm) pairs that bound its scores under any BM25 parameters and any average
 * length. A score rises with `frequency / (a + b * length)`, where a and b are not negative, so the best is always a
 * corner of the upper convex hull of the documents' lengths and frequencies, and of the point (0, 0).
 */
const PAIRS = 4;
/** Stands for this frequency and every higher one. */
const SATURATED = 255;
export const IMPACTS_SIZE = PAIRS * 2;

const lowestNorm = new Int32Array(SATURATED + 1).fill(256);
const frontFreqs = new Int32Array(SATURATED);
const frontNorms = new Int32Array(SATURATED);

/** Writes the impacts of the postings `from` up to `to` into `bytes` at `at`. */
export function writeImpacts(
  bytes: Uint8Array,
  at: number,
  postings: { docs: Int32Array; freqs: Int32Array },
  from: number,
  to: number,
  norms: Uint8Array,
): void {
  const { docs, freqs } = postings;
  let highest = 0;
  for (let i = from; i < to; i++) {
    const freq = Math.min(freqs[i], SATURATED);
    const norm = norms[docs[i]];
    if (norm < lowestNorm[freq]) lowestNorm[freq] = norm;
    if (freq > highest) highest = freq;
  }
  writeFront(bytes, at, highest);
}

/** Writes impacts at `at` that cover those at `from`, `from + stride` and so on, up to `to`. */
export function joinImpacts(bytes: Uint8Array, at: number, from: number, to: number, stride: number): void {
  let highest = 0;
  for (; from < to; from += stride) {
    highest = Math.max(highest, bytes[from]);
    for (let pair = from; pair < from + IMPACTS_SIZE && bytes[pair] !== 0; pair += 2) {
      lowestNorm[bytes[pair]] = Math.min(lowestNorm[bytes[pair]], bytes[pair + 1]);
    }
  }
  writeFront(bytes, at, highest);
}

/** Writes the corners among the pairs in `lowestNorm`, highest frequency first, and clears it. */
function writeFront(bytes: Uint8Array, at: number, highest: number): void {
  let count = 0;
  for (let freq = highest, best = 256; freq > 0; freq--) {
    if (lowestNorm[freq] < best) {
      best = lowestNorm[freq];
      count = dropCovered(count, freq, NORM_LENGTHS[best]);
      frontFreqs[count] = freq;
      frontNorms[count++] = best;
    }
    lowestNorm[freq] = 256;
  }
  count = dropCovered(count, 0, 0);
  for (; count > PAIRS; count--) joinCheapestNeighbours(count);
  for (let pair = 0; pair < PAIRS; pair++) {
    bytes[at + pair * 2] = pair < count ? frontFreqs[pair] : 0;
    bytes[at + pair * 2 + 1] = pair < count ? frontNorms[pair] : 0;
  }
}

/**
 * Drops the last pairs for as long as they lie below the line from the pair before them to this point, and returns how
 * many are left. One that is on the line stays, since rounding could make it the best.
 */
function dropCovered(count: number, freq: number, length: number): number {
  for (; count > 1; count--) {
    const [last, before] = [count - 1, count - 2];
    const lastHeight = (frontFreqs[last] - freq) * (NORM_LENGTHS[frontNorms[before]] - length);
    const lineHeight = (frontFreqs[before] - freq) * (NORM_LENGTHS[frontNorms[last]] - length);
    if (lastHeight >= lineHeight) break;
  }
  return count;
}

/** Replaces two neighbours by one pair that covers both, where that loosens the bound least for typical text. */
function joinCheapestNeighbours(count: number): void {
  let cheapest = 0;
  let lowest = Infinity;
  for (let i = 0; i + 1 < count; i++) {
    const impact = frontFreqs[i] / (16 + NORM_LENGTHS[frontNorms[i + 1]]);
    if (impact < lowest) {
      lowest = impact;
      cheapest = i;
    }
  }
  frontFreqs.copyWithin(cheapest + 1, cheapest + 2, count);
  frontNorms.copyWithin(cheapest, cheapest + 1, count);
}

/** The highest `freq * weights[norm]` that the impacts at `at` allow, or `max` if that is higher. */
export function raiseToImpacts(max: number, view: DataView, at: number, weights: Float64Array): number {
  const low = view.getInt32(at, true);
  const high = view.getInt32((at + 4) | 0, true);
  if ((low & 255) === SATURATED) return Infinity;
  // All four, used or not: a loop's end could not be predicted, whereas a new maximum is rare.
  let impact = (low & 255) * weights[(low >> 8) & 255];
  if (impact > max) max = impact;
  impact = ((low >> 16) & 255) * weights[low >>> 24];
  if (impact > max) max = impact;
  impact = (high & 255) * weights[(high >> 8) & 255];
  if (impact > max) max = impact;
  impact = ((high >> 16) & 255) * weights[high >>> 24];
  return impact > max ? impact : max;
}

/** Whether the impacts at `at` allow a `freq * weights[norm]` of `least`. */
export function reachesImpact(view: DataView, at: number, weights: Float64Array, least: number): boolean {
  const low = view.getInt32(at, true);
  const high = view.getInt32((at + 4) | 0, true);
  return (
    (low & 255) === SATURATED ||
    (low & 255) * weights[(low >> 8) & 255] >= least ||
    ((low >> 16) & 255) * weights[low >>> 24] >= least ||
    (high & 255) * weights[(high >> 8) & 255] >= least ||
    ((high >> 16) & 255) * weights[high >>> 24] >= least
  );
}
