import { createHash } from 'node:crypto';
import type { IndexField, IndexSchema } from '../../engine/IndexSchema.js';
import type { GeoPoint } from '../../schema/terms.js';

/*
 * How documents lie in a server. Analysis runs in this process, so a text field gets ready tokens, which the server
 * only splits. Every other value is the term that the embedded engine has for it, and so compares as it does there.
 */

/** Stands between two positions. */
export const NEXT_POSITION = ' ';
/** Stands between the tokens of one position. Alone, it is an empty position. */
export const SAME_POSITION = '\x7f';
/** What a token has in place of those two. The space keeps its place in the order of characters. */
export const STAND_INS: ReadonlyMap<string, string> = new Map([
  [NEXT_POSITION, '\x1f'],
  [SAME_POSITION, '\x1e'],
]);
/** Starts every exact term, since servers take an empty one for none. */
export const EXACT_MARK = '=';

export const KEY = 'key';
export const LINKS = 'links';
export const NOTE = 'note';
/** Has no value in any document. It stands for a field that only another entity has. */
export const ABSENT = 'absent';
/** Holds `LIVE` or `DORMANT`. */
export const STATE = 'state';
export const LIVE = `${EXACT_MARK}live`;
export const DORMANT = `${EXACT_MARK}dormant`;

/** A field has a server field for each of its roles. */
export type Role = 'tokens' | 'exact' | 'number' | 'point' | 'stored';

export function rolesOf({ type, index, store, sortable }: IndexField): Role[] {
  const roles: Role[] = store ? ['stored'] : [];
  if (!index) return roles;
  if (type === 'text') roles.push('tokens');
  // The sort keys of a text field, and one empty term for a geo field that has a value.
  if (sortable) roles.push('exact');
  if (type === 'number' || type === 'date') roles.push('number');
  if (type === 'geo') roles.push('point');
  return roles;
}

/** Safe in any request, and never the name of a hidden field or of another field. */
export function serverField(role: Role, name: string): string {
  return `${role}_${name.replace(/[^a-zA-Z\d]/g, sign => `_${sign.charCodeAt(0).toString(16)}_`)}`;
}

/** Every server field of an index, with its role. */
export function serverFields(schema: IndexSchema): [name: string, role: Role][] {
  const own = schema.fields.flatMap(field =>
    rolesOf(field).map((role): [string, Role] => [serverField(role, field.name), role]),
  );
  return [[KEY, 'exact'], [STATE, 'exact'], [LINKS, 'exact'], [ABSENT, 'exact'], [NOTE, 'stored'], ...own];
}

export const exactTerm = (term: string): string => EXACT_MARK + term.toWellFormed();

export const fromExactTerm = (term: string): string => term.slice(EXACT_MARK.length);

export const tokenTerm = (term: string): string =>
  term.toWellFormed().replace(/[ \x7f]/g, sign => STAND_INS.get(sign)!);

/** Without an exponent, which servers do not read. They keep seven decimals. */
export function pointOf({ lat, lon }: GeoPoint): string {
  return `${lat.toFixed(9)},${lon.toFixed(9)}`;
}

/** Servers limit an id's length, and route by some of its characters. */
export function idOf(key: string): string {
  return /^[\w.-]{1,100}$/.test(key) ? key : `~${createHash('sha256').update(key).digest('base64url')}`;
}
