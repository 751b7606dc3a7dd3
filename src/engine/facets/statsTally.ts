import { numbersOf, type Tally } from './Facet.js';
import type { FacetStats } from './options.js';

export function statsTally(): Tally<FacetStats> {
  let count = 0;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  /** What rounding has taken from `sum`, so that the order of the documents does not show in the result. */
  let lost = 0;
  return {
    add(field, column, docs) {
      const numbers = numbersOf(field);
      for (let at = 0; at < docs.length; at++) {
        for (let i = column.start(docs[at]), end = column.start(docs[at] + 1); i < end; i++) {
          const value = numbers[column.ordinal(i)];
          const next = sum + value;
          lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
          sum = next;
          count++;
          if (value < min) min = value;
          if (value > max) max = value;
        }
      }
    },

    result() {
      if (count === 0) return { count, sum, min: null, max: null, average: null };
      const exact = Number.isFinite(sum) ? sum + lost : sum;
      return { count, sum: exact, min, max, average: exact / count };
    },
  };
}
