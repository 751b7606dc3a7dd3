import type { Calendar } from '../../../engine/facets/Calendar.js';
import type { FacetBucket } from '../../../engine/facets/options.js';
import type { Tallied } from '../Server.js';

/** The start of a period, and the start of a later one. */
type Span = readonly [number, number];

const PARTS = 64;
const SPANS_PER_REQUEST = 256;

/**
 * Counts by calendar period with range counts alone, so that every server cuts time as the embedded engine does. It
 * splits the time from `min` to `max`, and then each part that has a match, down to single periods.
 */
export async function countPeriods(
  calendar: Calendar,
  { count: values, min, max }: Tallied,
  count: (spans: readonly Span[]) => Promise<readonly Tallied[]>,
): Promise<FacetBucket[]> {
  if (values === 0) return [];
  const buckets: FacetBucket[] = [];
  const open = split(calendar, [calendar.periodOf(min!)[0], calendar.periodOf(max!)[1]]);
  while (open.length > 0) {
    const spans = open.splice(0, SPANS_PER_REQUEST);
    (await count(spans)).forEach(({ count }, i) => {
      const [start, end] = spans[i];
      if (count === 0) return;
      if (calendar.periodOf(start)[1] >= end) buckets.push({ value: new Date(start), count });
      else open.push(...split(calendar, spans[i]));
    });
  }
  return buckets;
}

function split(calendar: Calendar, [start, end]: Span): Span[] {
  const step = Math.floor((end - start) / PARTS);
  const parts: Span[] = [];
  for (let from = start; from < end;) {
    const [first, next] = calendar.periodOf(Math.min(from + step, end - 1));
    const to = Math.min(first > from ? first : next, end);
    parts.push([from, to]);
    from = to;
  }
  return parts;
}
