import type { MinimumShouldMatch } from './Query.js';

/** How many of `clauses` must match. A share is rounded down. */
export function requiredCount(minimum: MinimumShouldMatch, clauses: number): number {
  const signed = typeof minimum === 'number' ? minimum : parseFloat(minimum);
  const count = typeof minimum === 'number' ? Math.abs(signed) : Math.floor((Math.abs(signed) * clauses) / 100);
  return signed < 0 ? Math.max(0, clauses - count) : count;
}
