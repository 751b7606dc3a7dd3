import { NORM_LENGTHS } from '../codec/norms.js';

export interface Bm25Parameters {
  readonly k1?: number;
  readonly b?: number;
}

const MAX_CACHED_TABLES = 512;
const tables = new Map<number, { k1: number; b: number; weights: Float64Array }>();

export function idf(docFreq: number, docCount: number): number {
  return Math.log(1 + (docCount - docFreq + 0.5) / (docFreq + 0.5));
}

/** For each norm, what one occurrence is worth. An average length of 0 makes lengths not count. */
export function normWeights(averageLength: number, { k1 = 1.2, b = 0.75 }: Bm25Parameters = {}): Float64Array {
  const cached = tables.get(averageLength);
  if (cached !== undefined && cached.k1 === k1 && cached.b === b) return cached.weights;
  const weights = new Float64Array(256);
  for (let norm = 0; norm < 256; norm++) {
    weights[norm] = 1 / (averageLength === 0 ? k1 : k1 * (1 - b + (b * NORM_LENGTHS[norm]) / averageLength));
  }
  if (tables.size >= MAX_CACHED_TABLES) tables.clear();
  tables.set(averageLength, { k1, b, weights });
  return weights;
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

  /** No lower impact gives `score` or more. It is tight enough to tell a tie from a win. */
  leastImpact(score: number): number {
    if (score <= 0) return 0;
    const least = leastRoundingTo(score) - this.weight * 2 ** -48;
    return least <= 0 ? 0 : least >= this.weight ? Infinity : least / (this.weight - least);
  }
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

/** The lowest number that single precision rounds to a positive `score` or above. */
function leastRoundingTo(score: number): number {
  single[0] = score;
  const nearest = single[0];
  singleBits[0] += nearest < score ? 1 : -1;
  return (nearest + single[0]) / 2;
}
