import { errors } from '../../errors.js';
import type { FieldType } from '../../schema/field.js';
import { BitSet } from '../BitSet.js';
import { resultErrors } from '../collecting/errors.js';
import type { JointSchema } from '../collecting/JointSchema.js';
import { listDocs } from '../collecting/listDocs.js';
import type { SegmentMatches } from '../collecting/Matches.js';
import type { TermRange } from '../planning/TermLevelQuery.js';
import { ordinalsOf } from '../planning/termSets.js';
import type { SegmentReader } from '../reader.js';
import { datesFacet } from './datesFacet.js';
import type { Facet, Tally } from './Facet.js';
import type { DatesFacet, FacetBucket, Facets, FacetStats, RangesFacet } from './options.js';
import { rangesFacet } from './rangesFacet.js';
import { statsTally } from './statsTally.js';
import { valuesFacet } from './valuesFacet.js';

/** The facets and statistics of one search. Making it checks the options. */
export class FacetCounter {
  private readonly facets = new Map<string, Facet>();
  private readonly stats = new Map<string, Tally<FacetStats>>();

  constructor(
    private readonly schema: JointSchema,
    facets: Facets = [],
    stats: readonly string[] = [],
  ) {
    if (typeof facets !== 'object' || facets === null) {
      throw errors.invalidOption('facets', "a list of fields such as ['status'], or an object by field", facets);
    }
    if (!Array.isArray(stats)) throw errors.invalidOption('facetStats', 'a list of fields', stats);
    const entries = Array.isArray(facets)
      ? facets.map((name: string) => [name, true] as const)
      : Object.entries(facets);
    for (const [name, options] of entries) {
      if (options !== undefined) this.facets.set(name, this.toFacet(name, options === true ? {} : options));
    }
    for (const name of stats as readonly string[]) {
      this.typeOf(name, 'statistics', ['number', 'date']);
      this.stats.set(name, statsTally());
    }
  }

  /** Counts a segment's matches, and then hides those that the selections rule out. */
  add(matches: SegmentMatches): void {
    const { reader } = matches;
    const all = listDocs(matches.docs());
    if (all.length === 0) return;
    const unselected = new Map<string, BitSet>();
    for (const [name, { selection }] of this.facets) {
      if (selection.length > 0) unselected.set(name, outside(reader, name, selection, all));
    }
    for (const [name, tally] of [...this.facets, ...this.stats]) {
      const field = reader.field(name);
      if (!field) continue;
      let docs: BitSet | undefined;
      for (const [other, set] of unselected) if (other !== name) (docs ??= matches.docs().clone()).subtract(set);
      // Any other list overwrites `all`, so it serves only when nothing is selected.
      tally.add(field, unselected.size === 0 ? all : listDocs(docs ?? matches.docs()));
    }
    for (const docs of unselected.values()) matches.hide(docs);
  }

  buckets(): Record<string, FacetBucket[]> {
    return resultsOf(this.facets);
  }

  statistics(): Record<string, FacetStats> {
    return resultsOf(this.stats);
  }

  private toFacet(name: string, options: unknown): Facet {
    const path = `facets.${name}`;
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
      throw errors.invalidOption(path, 'true or an object of options', options);
    }
    if ('ranges' in options) {
      return rangesFacet(path, this.typeOf(name, 'ranges', ['number', 'date']), options as RangesFacet);
    }
    if (!('interval' in options)) {
      return valuesFacet(path, this.typeOf(name, 'a facet', ['keyword', 'number', 'date', 'boolean']), options);
    }
    this.typeOf(name, 'date buckets', ['date']);
    return datesFacet(path, options as DatesFacet);
  }

  private typeOf(name: string, use: string, types: readonly FieldType[]): FieldType {
    const field = this.schema.comparable(name);
    if (!this.schema.all(name).every(({ index, type }) => index && types.includes(type))) {
      throw resultErrors.notCountable(this.schema.owner, name, use, types);
    }
    return field.type;
  }
}

function resultsOf<Result>(tallies: ReadonlyMap<string, Tally<Result>>): Record<string, Result> {
  return Object.fromEntries([...tallies].map(([name, tally]) => [name, tally.result()]));
}

/** Those of `docs` that have no term in any of the ranges. */
function outside(reader: SegmentReader, name: string, ranges: readonly TermRange[], docs: Int32Array): BitSet {
  const field = reader.field(name);
  const column = field?.column();
  const chosen = new Uint8Array(field?.termCount ?? 0);
  if (field) for (const range of ranges) chosen.fill(1, ...ordinalsOf(range, field));
  const result = BitSet.ofSize(reader.size);
  for (const doc of docs) {
    let inside = 0;
    if (column) for (let i = column.start(doc); i < column.start(doc + 1); i++) inside |= chosen[column.ordinal(i)];
    if (inside === 0) result.add(doc);
  }
  return result;
}
