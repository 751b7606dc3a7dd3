import { types } from 'node:util';
import { isGeoPoint } from './terms.js';

/*
 * A stored value comes back with the type that it had. Its text is a tag and a body: 's' and the string itself, which
 * is the common case, or 'j' and JSON in which whatever JSON would lose is wrapped in an object of one key.
 */
type Wrapped = { date: number } | { bigint: string } | { number: string } | { geo: [number, number] };
type Packed = string | number | boolean | null | Wrapped | Packed[];

/** `value` must have passed its field's codec. */
export function encodeStored(value: unknown): string {
  // UTF-8 cannot hold a lone surrogate; JSON escapes it.
  return typeof value === 'string' && value.isWellFormed() ? `s${value}` : `j${JSON.stringify(pack(value))}`;
}

export function decodeStored(text: string): unknown {
  return text[0] === 's' ? text.slice(1) : unpack(JSON.parse(text.slice(1)) as Packed);
}

function pack(value: unknown): Packed {
  if (Array.isArray(value) || types.isSet(value)) return Array.from(value as Iterable<unknown>, pack);
  if (types.isDate(value)) return { date: value.getTime() };
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (typeof value === 'number' && !Number.isFinite(value)) return { number: String(value) };
  if (isGeoPoint(value)) return { geo: [value.lat, value.lon] };
  return (value ?? null) as Packed;
}

function unpack(packed: Packed): unknown {
  if (typeof packed !== 'object' || packed === null) return packed;
  if (Array.isArray(packed)) return packed.map(unpack);
  if ('date' in packed) return new Date(packed.date);
  if ('bigint' in packed) return BigInt(packed.bigint);
  if ('number' in packed) return Number(packed.number);
  return { lat: packed.geo[0], lon: packed.geo[1] };
}
