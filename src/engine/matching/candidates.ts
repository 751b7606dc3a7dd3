import type { ScoredDocs } from '../reader.js';
import type { Collector } from './Matcher.js';

export const MAX_CANDIDATES = 2048;

/** The documents that are being scored together. One list serves all, since no search is interrupted by another. */
export const candidates: ScoredDocs = {
  size: 0,
  docs: new Int32Array(MAX_CANDIDATES),
  scores: new Float64Array(MAX_CANDIDATES),
};

/** Hands over the candidates that can still be hits. */
export function collectCandidates(collector: Collector): void {
  const { docs, scores, size } = candidates;
  for (let i = 0; i < size; i++) if (scores[i] >= collector.minScore) collector.collect(docs[i], scores[i]);
}
