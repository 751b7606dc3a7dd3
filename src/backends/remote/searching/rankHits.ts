import { decodeCursor, encodeCursor } from '../../../engine/collecting/cursors.js';
import { comparePositions, toOrder } from '../../../engine/collecting/order.js';
import type { Position, SortClause, SortValue } from '../../../engine/collecting/order.js';
import type { IndexField, IndexSchema } from '../../../engine/IndexSchema.js';
import { checkPaging, MAX_PAGE_DEPTH, storedFieldsOf, type IndexHit } from '../../../engine/search.js';
import { sortKey } from '../../../schema/sortKey.js';
import { decodeStored } from '../../../schema/stored.js';
import { compareTerms } from '../../../schema/terms.js';
import { embeddedBackend } from '../../embedded.js';
import type { JointResult } from '../../SearchBackend.js';
import { ABSENT, exactTerm, fromExactTerm, KEY, serverField } from '../layout.js';
import type { RemoteView } from '../RemoteView.js';
import type { Selection, ServerHit, Sort, Tally } from '../Server.js';
import { FacetPlan, type Summary } from './FacetPlan.js';
import type { RemoteSearch } from './RemoteSearch.js';

interface Found extends Position {
  readonly hit: IndexHit;
}

/** What one index on the server gives, or the overlays together. */
interface Part extends Summary {
  readonly found: readonly Found[];
  readonly total: number;
  readonly timedOut: boolean;
}

/** Asks each index for its first hits and its facets, and merges them into one page. */
export async function rankHits(search: RemoteSearch): Promise<JointResult> {
  const { schema, options, query, overlays, views } = search;
  const { limit, offset, withTotal } = checkPaging(options);
  const order = toOrder(options.orderBy, schema);
  const storedFields = storedFieldsOf(schema, options.storedFields);
  const facets = new FacetPlan(schema, options, views.length > 1 || overlays !== undefined, search.errors);
  const context = { owners: schema.parts.map(part => part.owner), query: options.concept || query, order };
  const after = (options.after ?? undefined) === undefined ? undefined : decodeCursor(context, options.after);
  // One hit more tells whether there is another page.
  const size = limit === 0 ? 0 : offset + limit + 1;

  const remote = await search.eachIndex(async (index, matches, origin): Promise<Part> => {
    const { tallies, read } = facets.forIndex(index.schema);
    const selected = await search.select(index, {
      query: matches,
      hitFilter: facets.selected(index.schema),
      sort: order.map(clause => toSort(clause, index.schema)),
      after: after && toServerPlace(after, origin),
      stored: storedFields[origin].map(({ name }) => serverField('stored', name)),
      size,
      tallies,
      withTotal,
    });
    let { timedOut } = selected;
    const summary = await read(selected.tallies, async (more: Tally[]) => {
      const counted = await search.select(index, { query: matches, size: 0, tallies: more });
      timedOut ||= counted.timedOut;
      return counted.tallies;
    });
    const found = selected.hits.map(hit => fromServer(hit, origin, order, storedFields[origin]));
    return { ...summary, found, total: selected.total, timedOut };
  });
  const parts = remote.filter(part => part !== undefined);
  if (overlays) {
    const page = { offset: 0, limit: Math.min(size, MAX_PAGE_DEPTH), facets: facets.unlimited(options.facets ?? []) };
    const edited = await embeddedBackend.search(overlays, query, { ...options, ...page });
    const found = edited.hits.map((hit, i) => fromOverlay(hit, edited.origins[i], order, views[edited.origins[i]]));
    parts.push({ ...edited, found });
  }

  const found = parts.flatMap(part => part.found);
  if (parts.length > 1) found.sort((a, b) => comparePositions(order, a, b));
  const page = found.slice(offset, offset + limit);
  return {
    total: withTotal ? parts.reduce((sum, part) => sum + part.total, 0) : Math.min(found.length, offset + limit),
    hits: page.map(({ hit }) => hit),
    origins: page.map(({ origin }) => origin),
    ...facets.merge(parts),
    cursor: found.length > offset + limit ? encodeCursor(context, page[limit - 1]) : undefined,
    timedOut: parts.some(part => part.timedOut),
  };
}

function toSort(clause: SortClause, schema: IndexSchema): Sort {
  const { descending, missingFirst } = clause;
  const direction = { descending, missingFirst };
  if (!('field' in clause))
    return clause.by === 'key' ? { by: 'field', field: KEY, ...direction } : { by: 'score', ...direction };
  if (!schema.find(clause.field)) return { by: 'field', field: ABSENT, ...direction };
  const field = serverField('exact', clause.field);
  if (clause.by === 'field') return { by: 'field', field, ...direction };
  return { ...clause, field: serverField('point', clause.field), marker: field };
}

/** Between equal documents of two indexes, the order of the indexes decides. */
function toServerPlace({ values, key, origin }: Position, index: number): Selection['after'] {
  const terms = values.map(value => (typeof value === 'string' ? exactTerm(value) : value));
  return { values: terms, key: exactTerm(key), inclusive: index > origin };
}

function fromServer(
  found: ServerHit,
  origin: number,
  order: readonly SortClause[],
  fields: readonly IndexField[],
): Found {
  const values = found.values.map(value => (typeof value === 'string' ? fromExactTerm(value) : value));
  const hit: IndexHit = { key: fromExactTerm(found.key), score: found.score, stored: {} };
  for (const { name } of fields) {
    const text = found.stored[serverField('stored', name)];
    if (text !== undefined) hit.stored[name] = decodeStored(text);
  }
  const distance = values[order.findIndex(clause => clause.by === 'distance')];
  if (typeof distance === 'number') hit.distance = distance;
  return { values, key: hit.key, origin, hit };
}

function fromOverlay(hit: IndexHit, origin: number, order: readonly SortClause[], view: RemoteView): Found {
  const values = order.map((clause): SortValue => {
    if (!('field' in clause)) return hit[clause.by];
    if (clause.by === 'distance') return hit.distance ?? null;
    const given = view.edits.get(hit.key)?.fields.find(({ field }) => field === clause.field)?.values ?? [];
    const terms = view.schema.find(clause.field)?.type === 'text' ? given.map(sortKey) : given;
    return terms.toSorted(compareTerms).at(clause.descending ? -1 : 0) ?? null;
  });
  return { values, key: hit.key, origin, hit };
}
