import type { JointSchema } from '../../../engine/collecting/JointSchema.js';
import { Calendar } from '../../../engine/facets/Calendar.js';
import { datesFacet } from '../../../engine/facets/datesFacet.js';
import type { TermRange } from '../../../engine/planning/TermLevelQuery.js';
import { FacetCounter } from '../../../engine/facets/FacetCounter.js';
import type { DatesFacet, FacetBucket, FacetStats, RangesFacet, ValuesFacet } from '../../../engine/facets/options.js';
import { rangesFacet } from '../../../engine/facets/rangesFacet.js';
import { valueOf, valuesFacet } from '../../../engine/facets/valuesFacet.js';
import type { IndexSchema } from '../../../engine/IndexSchema.js';
import type { IndexSearchOptions } from '../../../engine/search.js';
import type { FieldType } from '../../../schema/field.js';
import { encodeNumber } from '../../../schema/numbers.js';
import { compareTerms, TERM_CODECS } from '../../../schema/terms.js';
import { every, NONE, some, type Clause } from '../Clause.js';
import type { ServerErrors } from '../errors.js';
import { exactTerm, fromExactTerm, serverField } from '../layout.js';
import type { Tallied, Tally } from '../Server.js';
import { countPeriods } from './countPeriods.js';

/** Below the number of buckets that servers allow in one answer. */
const MAX_VALUES = 60_000;

type Planned = { readonly name: string; readonly type: FieldType; readonly selection: readonly TermRange[] } & (
  | { readonly kind: 'values'; readonly limit: number }
  | { readonly kind: 'ranges'; readonly ranges: readonly (readonly [name: string, range: TermRange])[] }
  | { readonly kind: 'dates'; readonly calendar: Calendar }
);

/** The facets and statistics of one index, or of several together. */
export interface Summary {
  readonly facets: Record<string, FacetBucket[]>;
  readonly facetStats: Record<string, FacetStats>;
}

/** Turns the facets of one search into tallies, and their results into buckets. Making it checks the options. */
export class FacetPlan {
  private readonly facets: readonly Planned[];
  private readonly stats: readonly string[];

  /** With `merging`, each index must give all its values, since any may be among the commonest of all. */
  constructor(
    schema: JointSchema,
    { facets = [], facetStats = [] }: IndexSearchOptions,
    private readonly merging: boolean,
    private readonly errors: ServerErrors,
  ) {
    new FacetCounter(schema, facets, facetStats); // Only for its checks, which all back ends share.
    const entries = Array.isArray(facets)
      ? facets.map((name: string) => [name, true] as const)
      : Object.entries(facets);
    this.facets = entries.flatMap(([name, how]) =>
      how === undefined ? [] : plan(name, schema.comparable(name).type, how === true ? {} : (how as ValuesFacet)),
    );
    this.stats = facetStats;
  }

  /** What the caller has chosen, in all the facets but `except`. */
  selected(schema: IndexSchema, except?: string): Clause {
    const chosen = this.facets.filter(({ name, selection }) => name !== except && selection.length > 0);
    return every(chosen.map(({ name, selection }) => some(selection.map(range => inRange(schema, name, range)))));
  }

  /** The tallies of one index, and what reads their results. `count` runs further tallies on the same matches. */
  forIndex(schema: IndexSchema) {
    const tallies: Tally[] = [];
    const statsOf = (name: string): Tally => {
      return { kind: 'stats', filter: this.selected(schema, name), field: serverField('number', name) };
    };
    const facets = this.facets.filter(({ name }) => schema.find(name));
    const stats = this.stats.filter(name => schema.find(name));
    for (const facet of facets) {
      const filter = this.selected(schema, facet.name);
      if (facet.kind === 'dates') {
        tallies.push(statsOf(facet.name));
      } else if (facet.kind === 'values') {
        const limit = Math.max(1, Math.min(this.merging ? Infinity : facet.limit, MAX_VALUES + 1));
        tallies.push({ kind: 'terms', filter, field: serverField('exact', facet.name), limit });
      } else {
        for (const [, range] of facet.ranges) tallies.push(countOf(filter, inRange(schema, facet.name, range)));
      }
    }
    tallies.push(...stats.map(statsOf));

    const read = async (results: readonly Tallied[], count: (more: Tally[]) => Promise<readonly Tallied[]>) => {
      const summary: Summary = { facets: {}, facetStats: {} };
      let next = 0;
      for (const facet of facets) {
        const { name } = facet;
        if (facet.kind === 'ranges') {
          summary.facets[name] = facet.ranges.map(([value]) => ({ value, count: results[next++].count }));
        } else if (facet.kind === 'values') {
          const terms = results[next++].terms!;
          if (terms.length > MAX_VALUES)
            throw this.errors.unsupported(`a facet of over ${MAX_VALUES} values ('${name}')`);
          summary.facets[name] = terms.map(([term, count]) => ({
            value: valueOf(facet.type, fromExactTerm(term)),
            count,
          }));
        } else {
          const filter = this.selected(schema, name);
          summary.facets[name] = await countPeriods(facet.calendar, results[next++], spans =>
            count(spans.map(span => countOf(filter, inRange(schema, name, during(span))))),
          );
        }
      }
      for (const name of stats) summary.facetStats[name] = addStats([results[next++]]);
      return summary;
    };
    return { tallies, read };
  }

  /** The options for an embedded index whose summary is to be merged. */
  unlimited(facets: IndexSearchOptions['facets']): IndexSearchOptions['facets'] {
    const given = (Array.isArray(facets) ? {} : facets) as Record<string, object>;
    const entries = this.facets.map(({ name, kind }) => [
      name,
      { ...given[name], ...(kind === 'values' && { limit: Infinity }) },
    ]);
    return Object.fromEntries(entries) as IndexSearchOptions['facets'];
  }

  merge(summaries: readonly Summary[]): Summary {
    const facets = this.facets.map(facet => [facet.name, mergeBuckets(facet, summaries)] as const);
    const stats = this.stats.map(
      name => [name, addStats(summaries.flatMap(one => one.facetStats[name] ?? []))] as const,
    );
    return { facets: Object.fromEntries(facets), facetStats: Object.fromEntries(stats) };
  }
}

function plan(name: string, type: FieldType, how: ValuesFacet | RangesFacet | DatesFacet): Planned {
  if ('ranges' in how) {
    const facet = rangesFacet(name, type, how);
    const ranges = facet.result().map(({ value }, i) => {
      const alone = rangesFacet(name, type, { ranges: [how.ranges[i]], selected: [value as string] });
      return [value as string, alone.selection[0]] as const;
    });
    return { kind: 'ranges', name, type, selection: facet.selection, ranges };
  }
  if ('interval' in how) {
    const calendar = new Calendar(how.interval, how.timeZone ?? 'UTC');
    return { kind: 'dates', name, type, selection: datesFacet(name, how).selection, calendar };
  }
  return { kind: 'values', name, type, selection: valuesFacet(name, type, how).selection, limit: how.limit ?? 100 };
}

function inRange(schema: IndexSchema, name: string, range: TermRange): Clause {
  if (!schema.find(name)) return NONE;
  const [lower, upper] = [range.lower, range.upper].map(
    end => end && { term: exactTerm(end.term), inclusive: end.inclusive },
  );
  return { kind: 'range', field: serverField('exact', name), lower, upper };
}

function during([start, end]: readonly [number, number]): TermRange {
  return {
    lower: { term: encodeNumber(start)!, inclusive: true },
    upper: { term: encodeNumber(end)!, inclusive: false },
  };
}

const countOf = (...filters: Clause[]): Tally => ({ kind: 'count', filter: every(filters) });

function mergeBuckets(facet: Planned, summaries: readonly Summary[]): FacetBucket[] {
  const lists = summaries.map(summary => summary.facets[facet.name] ?? []);
  if (facet.kind === 'ranges') {
    return facet.ranges.map(([value], i) => ({
      value,
      count: lists.reduce((sum, list) => sum + (list[i]?.count ?? 0), 0),
    }));
  }
  const byTerm = new Map<string, FacetBucket>();
  for (const { value, count } of lists.flat()) {
    const term = TERM_CODECS[facet.type].encode(value)!;
    byTerm.set(term, { value, count: count + (byTerm.get(term)?.count ?? 0) });
  }
  const buckets = [...byTerm].sort(([a], [b]) => compareTerms(a, b)).map(([, bucket]) => bucket);
  return facet.kind === 'dates' ? buckets : buckets.sort((a, b) => b.count - a.count).slice(0, facet.limit);
}

function addStats(all: readonly Tallied[]): FacetStats {
  const parts = all.filter(part => part.count > 0);
  if (parts.length === 0) return { count: 0, sum: 0, min: null, max: null, average: null };
  const count = parts.reduce((total, part) => total + part.count, 0);
  const sum = parts.reduce((total, part) => total + part.sum!, 0);
  const [min, max] = [Math.min(...parts.map(part => part.min!)), Math.max(...parts.map(part => part.max!))];
  return { count, sum, min, max, average: sum / count };
}
