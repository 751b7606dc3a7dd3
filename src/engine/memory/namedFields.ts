import type { Query } from '../../query/Query.js';
import { childrenOf } from '../../query/tree.js';
import type { FieldType } from '../../schema/field.js';

/** The fields that a checked tree names, each with a type that can take what is asked of it. */
export function namedFields(query: Query, found = new Map<string, FieldType>()): Map<string, FieldType> {
  if ('field' in query && query.field !== undefined) {
    if (query.kind === 'geoDistance' || query.kind === 'geoBox') found.set(query.field, 'geo');
    else if (query.kind === 'spanTerm') found.set(query.field, 'text');
    else if (!found.has(query.field)) found.set(query.field, 'keyword');
  }
  for (const child of childrenOf(query)) namedFields(child, found);
  return found;
}
