import { NORM_LENGTHS } from './norms.js';

/*
 * A block's impacts are a few (frequency, norm) pairs such that each of its documents has no higher frequency and no
 * lower norm than one of them. They bound the block's scores under any BM25 parameters and any average length.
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
  let count = 0;
  for (let freq = highest, best = 256; freq > 0; freq--) {
    if (lowestNorm[freq] < best) {
      frontFreqs[count] = freq;
      frontNorms[count++] = best = lowestNorm[freq];
    }
    lowestNorm[freq] = 256;
  }
  for (; count > PAIRS; count--) joinCheapestNeighbours(count);
  for (let pair = 0; pair < PAIRS; pair++) {
    bytes[at + pair * 2] = pair < count ? frontFreqs[pair] : 0;
    bytes[at + pair * 2 + 1] = pair < count ? frontNorms[pair] : 0;
  }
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

/** The highest `freq * weights[norm]` that the impacts at `at` allow. */
export function readMaxImpact(bytes: Uint8Array, at: number, weights: Float64Array): number {
  if (bytes[at] === SATURATED) return Infinity;
  let max = 0;
  for (const end = at + IMPACTS_SIZE; at < end && bytes[at] !== 0; at += 2) {
    const impact = bytes[at] * weights[bytes[at + 1]];
    if (impact > max) max = impact;
  }
  return max;
}

/** Whether the impacts at `at` allow a `freq * weights[norm]` of `least`. */
export function reachesImpact(bytes: Uint8Array, at: number, weights: Float64Array, least: number): boolean {
  if (bytes[at] === SATURATED) return true;
  for (const end = at + IMPACTS_SIZE; at < end && bytes[at] !== 0; at += 2) {
    if (bytes[at] * weights[bytes[at + 1]] >= least) return true;
  }
  return false;
}
