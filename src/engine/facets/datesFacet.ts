import { checkOptionNames, errors } from '../../errors.js';
import { parseDate } from '../../schema/dates.js';
import { encodeNumber } from '../../schema/numbers.js';
import { ReaderCache } from '../collecting/ReaderCache.js';
import { singleOrdinals } from '../collecting/singleOrdinals.js';
import type { FieldReader } from '../reader.js';
import { Calendar } from './Calendar.js';
import { numbersOf, selectedOf, type Facet } from './Facet.js';
import { countGroups, valuesOf, type MatchedValues } from './matchedValues.js';
import { DATE_INTERVALS, type DatesFacet } from './options.js';

interface Periods {
  readonly starts: readonly number[];
  /** Indexes into `starts`: by document, with -1 for none, or by ordinal where some document has several dates. */
  readonly periodOf: Int32Array;
  readonly isByDocument: boolean;
}

const periods = new ReaderCache<FieldReader, Periods>(8);

/** One bucket for each period that has a match, the earliest first. */
export function datesFacet(path: string, options: DatesFacet): Facet {
  checkOptionNames(options, ['interval', 'timeZone', 'selected']);
  const { interval, timeZone = 'UTC' } = options;
  if (!DATE_INTERVALS.includes(interval)) {
    throw errors.invalidOption(`${path}.interval`, `one of ${DATE_INTERVALS.join(', ')}`, interval);
  }
  let calendar: Calendar;
  try {
    calendar = new Calendar(interval, timeZone);
  } catch {
    throw errors.invalidOption(`${path}.timeZone`, "a time zone such as 'Europe/Prague'", timeZone);
  }
  const totals = new Map<number, number>();
  return {
    selection: selectedOf(path, options).map(value => {
      const span = parseDate(value);
      if (span === undefined) throw errors.invalidOption(`${path}.selected`, 'a list of dates', value);
      // The middle of '2024-03' is in March in every time zone.
      const [start, end] = calendar.periodOf(Math.floor((span.first + span.last) / 2)).map(time => encodeNumber(time)!);
      return { lower: { term: start, inclusive: true }, upper: { term: end, inclusive: false } };
    }),

    add(field, docs) {
      const known = periods.get(field, `${interval} ${timeZone}`, () => periodsOf(field, calendar));
      const { starts, periodOf, isByDocument } = known;
      const counts = isByDocument
        ? countGroups(periodOf, starts.length, docs)
        : countOnce(known, valuesOf(field, docs));
      counts.forEach((count, i) => count > 0 && totals.set(starts[i], (totals.get(starts[i]) ?? 0) + count));
    },

    result: () => [...totals].sort((a, b) => a[0] - b[0]).map(([start, count]) => ({ value: new Date(start), count })),
  };
}

function periodsOf(field: FieldReader, calendar: Calendar): Periods {
  const starts: number[] = [];
  let end = -Infinity;
  const periodOf = Int32Array.from(numbersOf(field), time => {
    if (time >= end) [starts[starts.length], end] = calendar.periodOf(time);
    return starts.length - 1;
  });
  const byDocument = singleOrdinals(field)?.map(ordinal => (ordinal < 0 ? -1 : periodOf[ordinal]));
  return { starts, periodOf: byDocument ?? periodOf, isByDocument: byDocument !== undefined };
}

/** A document counts once in a period, however many of its dates are there. */
function countOnce({ starts, periodOf }: Periods, { ordinals, previous }: MatchedValues): Int32Array {
  const counts = new Int32Array(starts.length);
  for (let i = 0; i < ordinals.length; i++) {
    const period = periodOf[ordinals[i]];
    if (previous![i] < 0 || periodOf[previous![i]] !== period) counts[period]++;
  }
  return counts;
}
