import { types } from 'node:util';

/** The milliseconds that a date names, both ends included: `2024-03` is all of March. */
interface DateSpan {
  readonly first: number;
  readonly last: number;
}

const ISO_DATE =
  /^(\d{4}|[+-]\d{6})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d+))?)?)?(Z|[+-]\d\d(?::?[0-5]\d)?)?)?)?)?$/i;
const MINUTE = 60_000;

/**
 * Reads a `Date`, milliseconds since 1970, or ISO 8601 text of any precision. Text without an offset is UTC, so that
 * the result is the same in every time zone. Returns undefined for what is no date.
 */
export function parseDate(value: unknown): DateSpan | undefined {
  if (typeof value === 'string') return parseIsoDate(value.trim());
  if (!types.isDate(value) && typeof value !== 'number') return undefined;
  const time = new Date(value).getTime();
  return Number.isNaN(time) ? undefined : { first: time, last: time };
}

function parseIsoDate(text: string): DateSpan | undefined {
  const match = ISO_DATE.exec(text);
  if (!match) return undefined;
  const [fraction, zone] = match.slice(7) as (string | undefined)[];
  const parts = [...match.slice(1, 7), fraction?.slice(0, 3).padEnd(3, '0')]
    .filter(part => part !== undefined)
    .map(Number);

  const start = toDate(parts);
  const readBack = start.toJSON()?.match(/^[+-]?\d+|\d+/g);
  // A part out of range, such as February 30, rolls over and reads back differently.
  if (!readBack || parts.some((part, i) => part !== Number(readBack[i]))) return undefined;

  const offset = zoneOffset(zone);
  const end = toDate(parts.with(-1, parts[parts.length - 1] + 1));
  return { first: start.getTime() - offset, last: (end.getTime() - 1 || start.getTime()) - offset };
}

function toDate([year, month = 1, day = 1, hour = 0, minute = 0, second = 0, millisecond = 0]: number[]): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day); // Date.UTC would move the years 0 to 99 to the 1900s.
  date.setUTCHours(hour, minute, second, millisecond);
  return date;
}

function zoneOffset(zone: string | undefined): number {
  if (zone === undefined || zone.length === 1) return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + (zone.length > 3 ? Number(zone.slice(-2)) : 0);
  return (zone[0] === '-' ? -minutes : minutes) * MINUTE;
}
