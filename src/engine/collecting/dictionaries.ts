import { compareTerms } from '../../schema/terms.js';
import type { FieldReader } from '../reader.js';

/** Reads terms by their ordinals; fastest in rising order. */
export function termReader(field: FieldReader): (ordinal: number) => string {
  const cursor = field.terms();
  return ordinal => {
    cursor.seekOrdinal(ordinal);
    return cursor.text();
  };
}

export function allTerms(field: FieldReader): string[] {
  const termAt = termReader(field);
  return Array.from({ length: field.termCount }, (_, ordinal) => termAt(ordinal));
}

/** How many of `count` sorted strings come before `target`; with `orEqual`, before or at it. */
export function countBefore(count: number, at: (index: number) => string, target: string, orEqual = false): number {
  let low = 0;
  for (let high = count; low < high;) {
    const middle = (low + high) >>> 1;
    if (compareTerms(at(middle), target) < (orEqual ? 1 : 0)) low = middle + 1;
    else high = middle;
  }
  return low;
}
