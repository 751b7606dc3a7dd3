import { errors } from '../../errors.js';
import { compareTerms, isGeoPoint, type GeoPoint } from '../../schema/terms.js';
import { resultErrors } from './errors.js';
import type { JointSchema } from './JointSchema.js';

type Direction = `${'asc' | 'desc'}${'' | ' nulls first' | ' nulls last'}`;

/** Missing values come last unless it says `nulls first`. */
export type SortDirection = Direction | Uppercase<Direction> | 1 | -1;

/** Sorts by how far a geo field is from a place. Default direction: `'asc'`. */
export interface DistanceOrder {
  from: GeoPoint;
  direction?: SortDirection;
}

type OrderMap<Name extends string> = { readonly [Field in Name]?: SortDirection | DistanceOrder } & {
  readonly $score?: SortDirection;
  readonly $key?: SortDirection;
};

/** Fields, `$score` or `$key`, the most significant first. */
export type OrderBy<Name extends string = string> = OrderMap<Name> | readonly OrderMap<Name>[];

/** One checked step of an order. It is plain data. */
export type SortClause = { readonly descending: boolean; readonly missingFirst: boolean } & (
  | { readonly by: 'score' | 'key' }
  | { readonly by: 'field'; readonly field: string }
  | { readonly by: 'distance'; readonly field: string; readonly from: GeoPoint }
);

/** What a document is sorted by, in a form that compares across segments. Null is a missing value. */
export type SortValue = string | number | null;

/** A document's place in an order. */
export interface Position {
  readonly values: readonly SortValue[];
  readonly key: string;
  /** Which of the searched indexes it is in. */
  readonly origin: number;
}

export const BY_RELEVANCE: readonly SortClause[] = [{ by: 'score', descending: true, missingFirst: false }];

/** Checks `orderBy`. */
export function toOrder(orderBy: OrderBy | undefined, schema: JointSchema): readonly SortClause[] {
  if (orderBy === undefined) return BY_RELEVANCE;
  const clauses = [orderBy].flat().flatMap(map => {
    if (typeof map !== 'object' || map === null) {
      throw errors.invalidOption('orderBy', "an object such as { dueDate: 'desc' }, or a list of them", map);
    }
    return Object.entries(map).flatMap(([name, how]) => (how === undefined ? [] : toClause(name, how, schema)));
  });
  const isDefault = clauses.length === 1 && clauses[0].by === 'score' && clauses[0].descending;
  return clauses.length === 0 || isDefault ? BY_RELEVANCE : clauses;
}

/** Negative when `a` comes first. */
export function comparePositions(order: readonly SortClause[], a: Position, b: Position): number {
  for (let i = 0; i < order.length; i++) {
    const [x, y] = [a.values[i], b.values[i]];
    if (x === y) continue;
    if (x === null || y === null) return (x === null) === order[i].missingFirst ? -1 : 1;
    const difference = typeof x === 'string' ? compareTerms(x, y as string) : x - (y as number);
    return order[i].descending ? -difference : difference;
  }
  return compareTerms(a.key, b.key) || a.origin - b.origin;
}

function toClause(name: string, how: unknown, schema: JointSchema): SortClause {
  if (name === '$score' || name === '$key') return { by: name === '$key' ? 'key' : 'score', ...toDirection(name, how) };
  if (schema.all(name).some(field => !field.sortable)) throw resultErrors.notSortable(schema.owner, name);
  const { type } = schema.comparable(name);
  if (type !== 'geo') return { by: 'field', field: name, ...toDirection(name, how) };
  const { from, direction = 'asc', ...unknown } = (how ?? {}) as Partial<DistanceOrder>;
  if (!isGeoPoint(from) || Object.keys(unknown).length > 0) {
    throw errors.invalidOption(`orderBy.${name}`, '{ from: { lat, lon }, direction? } with degrees in range', how);
  }
  return { by: 'distance', field: name, from: { lat: from.lat, lon: from.lon }, ...toDirection(name, direction) };
}

function toDirection(name: string, how: unknown) {
  const text = how === 1 ? 'asc' : how === -1 ? 'desc' : typeof how === 'string' ? how.toLowerCase() : '';
  const [, direction, nulls] = /^(asc|desc)(?:[ _]nulls[ _](first|last))?$/.exec(text) ?? [];
  if (!direction) throw errors.invalidOption(`orderBy.${name}`, "'asc' or 'desc'", how);
  return { descending: direction === 'desc', missingFirst: nulls === 'first' };
}
