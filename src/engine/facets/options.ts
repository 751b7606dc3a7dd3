/** A value of a keyword, number, date or boolean field. */
export type FacetValue = string | number | bigint | boolean | Date;

/** Counts the matches by value. */
export interface ValuesFacet {
  /** The most values to return. Default: 100. */
  limit?: number;
  /** Narrows the hits, and the other facets, to these values. This facet's own counts ignore the choice. */
  selected?: readonly FacetValue[];
}

export interface FacetRange {
  /** The bucket's `value`. Default: the bounds, such as `'10-20'` or `'*-10'`. */
  name?: string;
  gt?: FacetValue;
  gte?: FacetValue;
  lt?: FacetValue;
  lte?: FacetValue;
}

/** Counts the matches in ranges of a number or a date. They may overlap. */
export interface RangesFacet {
  ranges: readonly FacetRange[];
  /** The names of the chosen ranges. */
  selected?: readonly string[];
}

export const DATE_INTERVALS = ['year', 'quarter', 'month', 'week', 'day', 'hour'] as const;

export type DateInterval = (typeof DATE_INTERVALS)[number];

/** Counts the matches by calendar period. Weeks start on Monday. */
export interface DatesFacet {
  interval: DateInterval;
  /** An IANA name, such as `'Europe/Prague'`. Default: `'UTC'`. */
  timeZone?: string;
  /** A moment in each chosen period. */
  selected?: readonly (Date | string | number)[];
}

/** The fields to count by value, or how to count each. */
export type Facets<Name extends string = string> =
  readonly Name[] | { readonly [Field in Name]?: true | ValuesFacet | RangesFacet | DatesFacet };

/** How many matches have one value, or lie in one range or period. */
export interface FacetBucket {
  /** The field's value, the range's name, or the start of the period. A number too exact for a double is text. */
  value: string | number | boolean | Date;
  count: number;
}

/** Of all the values of a number or date field in the matches. A date counts as its milliseconds since 1970. */
export interface FacetStats {
  count: number;
  sum: number;
  /** These three are null when there is no value. */
  min: number | null;
  max: number | null;
  average: number | null;
}
