import { numbersOf, type Tally } from './Facet.js';
import { valuesOf } from './matchedValues.js';
import type { FacetStats } from './options.js';

export function statsTally(): Tally<FacetStats> {
  let count = 0;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  /** What rounding has taken from `sum`, so that the order of the documents does not show in the result. */
  let lost = 0;
  return {
    add(field, docs) {
      const { ordinals } = valuesOf(field, docs);
      const numbers = numbersOf(field);
      for (let i = 0; i < ordinals.length; i++) {
        const value = numbers[ordinals[i]];
        const next = sum + value;
        lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
        sum = next;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      count += ordinals.length;
    },

    result() {
      if (count === 0) return { count, sum, min: null, max: null, average: null };
      const exact = Number.isFinite(sum) ? sum + lost : sum;
      return { count, sum: exact, min, max, average: exact / count };
    },
  };
}
