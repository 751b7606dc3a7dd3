import { spanTerms } from '../../query/tree.js';
import type { TermLevelLeaf, TermLevelQuery } from '../planning/TermLevelQuery.js';

/** Of a longer prefix only so much is used, since each start of each term of a document is looked up. */
export const MAX_PREFIX_LENGTH = 6;

/** Something that a document can have: a term, or a term with some start. The empty start stands for the field. */
export interface Anchor {
  readonly field: string;
  readonly text: string;
  readonly isPrefix: boolean;
}

/** Every match of a query has one of these. An empty one means that nothing matches. */
type Requirement = readonly Anchor[];

/** How many documents are likely to have an anchor, on any scale. */
type Estimate = (anchor: Anchor) => number;

/** What a document needs in order to match, the rarest first. None of it is ever enough; it may be nothing. */
export function requirementsOf(query: TermLevelQuery, estimate: Estimate): Requirement[] {
  const rarestFirst = (requirements: Requirement[]) =>
    requirements
      .map(anchors => ({ anchors, cost: anchors.reduce((sum, anchor) => sum + estimate(anchor), 0) }))
      .sort((a, b) => a.cost - b.cost)
      .map(({ anchors }) => anchors);

  /** Whoever matches `minimum` of the clauses matches one of those that are left when `minimum - 1` are passed over. */
  const ofAtLeast = (minimum: number, clauses: readonly TermLevelQuery[]): Requirement[] => {
    const known = minimum === 0 ? [] : clauses.map(one => requirementsOf(one, estimate)).filter(all => all.length > 0);
    const needed = Math.max(0, clauses.length - minimum + 1);
    if (known.length < needed) return [];
    const ofRank = (rank: number) =>
      rarestFirst(known.map(all => all[rank] ?? all[0]))
        .slice(0, needed)
        .flat();
    return known.some(all => all.length > 1) ? rarestFirst([ofRank(0), ofRank(1)]) : [ofRank(0)];
  };

  switch (query.kind) {
    case 'all':
      return [];
    case 'constantScore':
      return requirementsOf(query.query, estimate);
    case 'disMax':
      return ofAtLeast(1, query.queries);
    case 'bool': {
      const required = [...query.must, ...query.filter].flatMap(clause => requirementsOf(clause, estimate));
      return rarestFirst([...required, ...ofAtLeast(query.minimumShouldMatch, query.should)]);
    }
    default:
      return rarestFirst(ofLeaf(query));
  }
}

function ofLeaf(leaf: TermLevelLeaf): Requirement[] {
  const field = leaf.field.name;
  const term = (text: string): Anchor => ({ field, text, isPrefix: false });
  const prefix = (text: string): Anchor => ({ field, text: text.slice(0, MAX_PREFIX_LENGTH), isPrefix: true });
  switch (leaf.kind) {
    case 'term':
      return [[term(leaf.term)]];
    case 'terms':
      return [leaf.terms.map(term)];
    case 'phrase':
      return leaf.words.map(word => [
        ...word.terms.map(term),
        ...(word.prefix === undefined ? [] : [prefix(word.prefix)]),
      ]);
    case 'span':
      return [spanTerms(leaf.span).map(({ value }) => term(value))];
    case 'prefix':
      return [[prefix(leaf.text)]];
    case 'wildcard':
      return [[prefix(leaf.text.split(/[*?\\]/, 1)[0])]];
    case 'fuzzy':
      return [[prefix([...leaf.text].slice(0, leaf.prefixLength).join(''))]];
    case 'range':
      return [[prefix(sharedStart(leaf.lower?.term ?? '', leaf.upper?.term ?? ''))]];
    default:
      return [[prefix('')]];
  }
}

/** Every term between two others starts with what both start with. */
function sharedStart(lower: string, upper: string): string {
  let length = 0;
  while (length < lower.length && lower[length] === upper[length]) length++;
  // Half of a surrogate pair says nothing of the order of bytes.
  return lower.slice(0, length).replace(/[\ud800-\udbff]$/, '');
}
