import type { IndexField } from '../../../engine/IndexSchema.js';
import type { NodeOf, RangeEnd, TermLevelLeaf, TermLevelQuery } from '../../../engine/planning/TermLevelQuery.js';
import { isTooManyCompletions, queryErrors } from '../../../query/errors.js';
import { parseRegexp, parseWildcard } from '../../../query/regexp.js';
import { TERM_CODECS, type GeoPoint } from '../../../schema/terms.js';
import { ALL, NONE, type Clause } from '../Clause.js';
import { EXACT_MARK, exactTerm, NEXT_POSITION, SAME_POSITION, serverField, STAND_INS, tokenTerm } from '../layout.js';
import { printLiteral, printPattern } from '../printPattern.js';
import type { RemoteIndex } from '../RemoteIndex.js';

/** Above the weight of a word that one document in a hundred million has. */
const MAX_IDF = 20;
const MAX_COMPLETIONS = 10_000;
/** Servers round a point to a centimeter, and this keeps one on an edge inside. */
const MARGIN_DEGREES = 1e-7;
const MARGIN_METERS = 0.02;

/** Rewrites an analyzed query in the fields and terms of one index. */
export class Lowering {
  constructor(
    private readonly index: RemoteIndex,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async lower(query: TermLevelQuery): Promise<Clause> {
    switch (query.kind) {
      case 'all':
        return constant(ALL, query.boost);
      case 'constantScore':
        return constant(await this.lower(query.query), query.boost);
      case 'bool': {
        const { minimumShouldMatch } = query;
        if (minimumShouldMatch > query.should.length) return NONE;
        const [must, should] = [await this.all(query.must), await this.all(query.should)];
        const [mustNot, filter] = [await this.all(query.mustNot), await this.all(query.filter)];
        return { kind: 'bool', must, should, mustNot, filter, minimumShouldMatch };
      }
      case 'disMax': {
        const clauses = await this.all(query.queries);
        if (query.ranked) return inTiers(clauses, query.queries.map(ceilingOf));
        return clauses.length < 2 ? (clauses[0] ?? NONE) : { kind: 'disMax', clauses, tieBreaker: query.tieBreaker };
      }
      default:
        // In a search of several entities, the field may be another's.
        return this.index.schema.find(query.field.name) === query.field ? this.leaf(query) : NONE;
    }
  }

  private async all(queries: readonly TermLevelQuery[]): Promise<Clause[]> {
    const clauses = [];
    for (const query of queries) clauses.push(await this.lower(query));
    return clauses;
  }

  private async leaf(leaf: TermLevelLeaf): Promise<Clause> {
    const { boost } = leaf;
    const isText = leaf.field.type === 'text';
    const field = serverField(isText ? 'tokens' : 'exact', leaf.field.name);
    const toTerm = isText ? tokenTerm : exactTerm;
    switch (leaf.kind) {
      case 'term':
        if (leaf.field.type === 'geo') return constant(atPoints(leaf.field, [leaf.term]), boost);
        return boosted({ kind: 'term', field, term: toTerm(leaf.term) }, boost);
      case 'terms':
        if (leaf.field.type === 'geo') return constant(atPoints(leaf.field, leaf.terms), boost);
        return leaf.terms.length === 0
          ? NONE
          : constant({ kind: 'terms', field, terms: leaf.terms.map(toTerm) }, boost);
      case 'prefix':
        return constant(
          leaf.text ? { kind: 'prefix', field, term: toTerm(leaf.text) } : { kind: 'exists', field },
          boost,
        );
      case 'wildcard':
      case 'regexp': {
        const parsed = leaf.kind === 'regexp' ? parseRegexp(leaf.text) : parseWildcard(leaf.text);
        const pattern = `${isText ? '' : printLiteral(EXACT_MARK)}(${printPattern(parsed, isText ? STAND_INS : new Map())})`;
        return constant({ kind: 'regexp', field, pattern }, boost);
      }
      case 'fuzzy': {
        const { edits, transpositions } = leaf;
        const term = toTerm(leaf.text);
        const prefixLength = leaf.prefixLength + (isText ? 0 : EXACT_MARK.length);
        const near: Clause = { kind: 'fuzzy', field, term, edits, prefixLength, transpositions };
        return boosted(inTiers([{ kind: 'term', field, term }, near], [MAX_IDF, MAX_IDF]), boost);
      }
      case 'range': {
        const end = (given?: RangeEnd) => given && { ...given, term: toTerm(given.term) };
        // No token is empty, and no dialect can say so.
        if (isText && leaf.upper?.term === '') return NONE;
        const lower = isText && leaf.lower?.term === '' ? undefined : end(leaf.lower);
        return constant({ kind: 'range', field, lower, upper: end(leaf.upper) }, boost);
      }
      case 'exists':
        return constant({ kind: 'exists', field }, boost);
      case 'phrase':
        try {
          return boosted(await this.phrase(leaf, field), boost);
        } catch (error) {
          if (leaf.fallback && isTooManyCompletions(error)) return this.lower(leaf.fallback);
          throw error;
        }
      case 'span':
        return boosted({ kind: 'span', field, span: leaf.span }, boost);
      case 'geoDistance':
        return constant(around(leaf.field, leaf.center, leaf.meters), boost);
      case 'geoBox': {
        const [south, north] = [Math.max(-90, leaf.south - MARGIN_DEGREES), Math.min(90, leaf.north + MARGIN_DEGREES)];
        const [west, east] = [Math.max(-180, leaf.west - MARGIN_DEGREES), Math.min(180, leaf.east + MARGIN_DEGREES)];
        return constant(
          { kind: 'geoBox', field: serverField('point', leaf.field.name), south, west, north, east },
          boost,
        );
      }
    }
  }

  private async phrase({ words, slop }: NodeOf<'phrase'>, field: string): Promise<Clause> {
    const positions: string[] = [];
    for (const { terms, prefix, position } of words) {
      const completions = prefix === undefined ? [] : await this.completions(field, prefix);
      const choices = new Set([...terms.map(tokenTerm), ...completions]);
      if (choices.size === 0) return NONE;
      while (positions.length < position) positions.push(SAME_POSITION);
      positions.push([...choices].join(SAME_POSITION));
    }
    return { kind: 'phrase', field, tokens: positions.join(NEXT_POSITION), slop };
  }

  /** A server's own completion of a phrase stops after some terms, without a word. */
  private async completions(field: string, text: string): Promise<string[]> {
    const prefix = tokenTerm(text);
    const { tallies } = await this.index.select(
      {
        query: prefix ? { kind: 'prefix', field, term: prefix } : ALL,
        size: 0,
        tallies: [{ kind: 'terms', filter: ALL, field, prefix, limit: MAX_COMPLETIONS + 1 }],
      },
      this.signal,
    );
    if (tallies[0].terms!.length > MAX_COMPLETIONS) throw queryErrors.tooManyCompletions(text, MAX_COMPLETIONS);
    return tallies[0].terms!.map(([term]) => term);
  }
}

const constant = (clause: Clause, boost: number): Clause => ({ kind: 'constant', clause, boost });

const boosted = (clause: Clause, boost: number): Clause => (boost === 1 ? clause : { kind: 'boost', clause, boost });

function around({ name }: IndexField, center: GeoPoint, meters: number): Clause {
  return { kind: 'geoDistance', field: serverField('point', name), center, meters: meters + MARGIN_METERS };
}

function atPoints(field: IndexField, terms: readonly string[]): Clause {
  const should = terms.map(term => around(field, TERM_CODECS.geo.decode(term) as GeoPoint, 0));
  return { kind: 'bool', should: [NONE, ...should], minimumShouldMatch: 1 };
}

/** Each clause's matches get a bonus: the most that the clauses after it can score. */
function inTiers(clauses: readonly Clause[], ceilings: readonly number[]): Clause {
  const tiers = clauses.map((clause, i): Clause => {
    const bonus = sum(ceilings.slice(i + 1));
    return bonus === 0 ? clause : { kind: 'bool', must: [clause, constant(ALL, bonus)] };
  });
  return tiers.length < 2 ? (tiers[0] ?? NONE) : { kind: 'disMax', clauses: tiers, tieBreaker: 0 };
}

function ceilingOf(query: TermLevelQuery): number {
  switch (query.kind) {
    case 'bool':
      return sum([...query.must, ...query.should].map(ceilingOf));
    case 'disMax':
      return sum(query.queries.map(ceilingOf));
    case 'phrase':
      return query.boost * MAX_IDF * query.words.length;
    case 'fuzzy':
      return query.boost * MAX_IDF * 2;
    default:
      return query.boost * (query.kind === 'term' || query.kind === 'span' ? MAX_IDF : 1);
  }
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);
