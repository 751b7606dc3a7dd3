import { crc32 } from 'node:zlib';
import { resultErrors } from './errors.js';
import type { Position, SortClause } from './order.js';

/** What a cursor belongs to. */
export interface CursorContext {
  readonly owners: readonly string[];
  readonly query: unknown;
  readonly order: readonly SortClause[];
}

/* A cursor is a position and a checksum. It needs no secret: a forged one can only start a page somewhere else. */

export function encodeCursor(context: CursorContext, { values, key, origin }: Position): string {
  const body = Buffer.from(JSON.stringify([values, key, origin])).toString('base64url');
  return `${body}.${checksum(context, body)}`;
}

export function decodeCursor(context: CursorContext, cursor: unknown): Position {
  const [body] = typeof cursor === 'string' ? cursor.split('.', 1) : [''];
  if (cursor !== `${body}.${checksum(context, body)}`) throw resultErrors.invalidCursor();
  const [values, key, origin] = parse(body);
  const fits = ({ by }: SortClause, value: unknown) =>
    value === null
      ? by === 'field' || by === 'distance'
      : typeof value === (by === 'field' || by === 'key' ? 'string' : 'number');
  const valid =
    Array.isArray(values) &&
    context.order.every((clause, i) => fits(clause, values[i])) &&
    typeof key === 'string' &&
    context.owners.some((_, index) => index === origin);
  if (!valid) throw resultErrors.invalidCursor();
  return { values, key, origin: origin as number };
}

function parse(body: string): unknown[] {
  try {
    return [...(JSON.parse(Buffer.from(body, 'base64url').toString()) as unknown[])];
  } catch {
    throw resultErrors.invalidCursor();
  }
}

function checksum({ owners, query, order }: CursorContext, body: string): string {
  return crc32(JSON.stringify([owners, query, order, body])).toString(36);
}
