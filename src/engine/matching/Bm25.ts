import { NORM_LENGTHS } from '../codec/norms.js';

const K1 = 1.2;
const B = 0.75;

const MAX_CACHED_TABLES = 64;
const tables = new Map<number, Float64Array>();

export function idf(docFreq: number, docCount: number): number {
  return Math.log(1 + (docCount - docFreq + 0.5) / (docFreq + 0.5));
}

/** For each norm, what one occurrence is worth. An average length of 0 makes lengths not count. */
export function normWeights(averageLength: number): Float64Array {
  let table = tables.get(averageLength);
  if (table !== undefined) return table;
  table = new Float64Array(256);
  for (let norm = 0; norm < 256; norm++) {
    table[norm] = 1 / (averageLength === 0 ? K1 : K1 * (1 - B + (B * NORM_LENGTHS[norm]) / averageLength));
  }
  if (tables.size >= MAX_CACHED_TABLES) tables.clear();
  tables.set(averageLength, table);
  return table;
}

/** Scores one term or phrase. */
export class Bm25 {
  /** `weight` is the boost times the idf. */
  constructor(
    readonly weight: number,
    readonly normWeights: Float64Array,
  ) {}

  score(freq: number, norm: number): number {
    return this.scoreOfImpact(freq * this.normWeights[norm]);
  }

  /** In this form, rounding never makes a higher impact score lower, and an infinite one is fine. */
  scoreOfImpact(impact: number): number {
    return Math.fround(this.weight - this.weight / (1 + impact));
  }
}
