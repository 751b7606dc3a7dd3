import type { MinimumShouldMatch } from './Query.js';

/** What the setting takes, for messages. */
export const MINIMUM_SHOULD_MATCH = "a whole number or a share such as '75%'";

export function isMinimumShouldMatch(value: unknown): value is MinimumShouldMatch {
  if (typeof value !== 'string') return Number.isSafeInteger(value);
  return /^-?\d{1,3}(\.\d+)?%$/.test(value) && Math.abs(parseFloat(value)) <= 100;
}

/** How many of `clauses` must match. A share is rounded down. */
export function requiredCount(minimum: MinimumShouldMatch, clauses: number): number {
  const signed = typeof minimum === 'number' ? minimum : parseFloat(minimum);
  const count = typeof minimum === 'number' ? Math.abs(signed) : Math.floor((Math.abs(signed) * clauses) / 100);
  return signed < 0 ? Math.max(0, clauses - count) : count;
}
