import { parseDate } from './dates.js';
import type { FieldType } from './field.js';
import { decodeNumber, encodeNumber } from './numbers.js';

/** A place on Earth, in degrees. */
export interface GeoPoint {
  readonly lat: number;
  readonly lon: number;
}

interface TermCodec {
  /** What the type takes, for messages. */
  readonly expected: string;
  /** Returns undefined for a value that the type does not take. */
  encode(value: unknown): string | undefined;
  decode(term: string): string | number | boolean | Date | GeoPoint;
}

const BOOLEANS = new Map<unknown, string>([
  [true, 'true'],
  ['true', 'true'],
  [1, 'true'],
  [false, 'false'],
  ['false', 'false'],
  [0, 'false'],
]);

const text: TermCodec = {
  expected: 'a string',
  encode: value => {
    if (typeof value === 'string') return value;
    const printable = typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean';
    return printable ? String(value) : undefined;
  },
  decode: term => term,
};

/** Every value is indexed as a string that sorts as the value does. A text field's string is then analyzed. */
export const TERM_CODECS: Readonly<Record<FieldType, TermCodec>> = {
  text,
  keyword: text,
  number: { expected: 'a number, a bigint or a decimal string', encode: encodeNumber, decode: decodeNumber },
  date: {
    expected: 'a Date or an ISO 8601 date',
    encode: value => encodeNumber(parseDate(value)?.first),
    decode: term => new Date(decodeNumber(term)),
  },
  boolean: { expected: 'true or false', encode: value => BOOLEANS.get(value), decode: term => term === 'true' },
  geo: {
    expected: '{ lat, lon } with lat from -90 to 90 and lon from -180 to 180',
    encode: value => (isGeoPoint(value) ? `${value.lat},${value.lon}` : undefined),
    decode: term => {
      const [lat, lon] = term.split(',').map(Number);
      return { lat, lon };
    },
  },
};

export function isGeoPoint(value: unknown): value is GeoPoint {
  const { lat, lon } = (value ?? {}) as Partial<GeoPoint>;
  return typeof lat === 'number' && typeof lon === 'number' && Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
}

/** Orders by code point, as the index's UTF-8 bytes do. `<` would put emoji before U+E000 to U+FFFF. */
export function compareTerms(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a.charCodeAt(i) === b.charCodeAt(i)) continue;
    const inPair = i > 0 ? a.codePointAt(i - 1)! - b.codePointAt(i - 1)! : 0;
    return inPair || a.codePointAt(i)! - b.codePointAt(i)!;
  }
  return a.length - b.length;
}
