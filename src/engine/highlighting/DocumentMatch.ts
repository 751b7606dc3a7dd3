import type { IndexField } from '../IndexSchema.js';
import type { TermLevelLeaf, TermLevelQuery } from '../planning/TermLevelQuery.js';
import type { FieldTexts } from '../words/Corpus.js';
import { FieldTokens, type Occurrence } from './FieldTokens.js';
import { occurrencesOf } from './occurrences.js';

/** Undefined where it depends on a field whose values are not known. */
export type Verdict = boolean | undefined;

/** Works out which tokens made one document match. */
export class DocumentMatch {
  private readonly tokens = new Map<string, FieldTokens>();
  private readonly found = new Map<TermLevelLeaf, readonly Occurrence[]>();
  private readonly verdicts = new Map<TermLevelQuery, Verdict>();

  /** `terms` are all that the query can match, if it lists them. `lookUp` judges leaves that `texts` cannot. */
  constructor(
    private readonly texts: FieldTexts,
    private readonly terms: ReadonlySet<string> | undefined,
    private readonly lookUp: (leaf: TermLevelLeaf) => Verdict,
  ) {}

  /** Visits the leaves that count towards a match of `query`: of `(a AND b) OR c`, not `a` without `b`. */
  visit(query: TermLevelQuery, visitor: (leaf: TermLevelLeaf, occurrences: readonly Occurrence[]) => void): void {
    switch (query.kind) {
      case 'all':
        return;
      case 'constantScore':
        return this.visit(query.query, visitor);
      case 'bool':
      case 'disMax':
        for (const clause of query.kind === 'bool'
          ? [...query.must, ...query.filter, ...query.should]
          : query.queries) {
          if (this.matches(clause) !== false) this.visit(clause, visitor);
        }
        return;
      default:
        if (this.texts.has(query.field.name)) visitor(query, this.occurrences(query));
    }
  }

  private matches(query: TermLevelQuery): Verdict {
    if ('field' in query)
      return this.texts.has(query.field.name) ? this.occurrences(query).length > 0 : this.lookUp(query);
    if (!this.verdicts.has(query)) this.verdicts.set(query, this.decide(query));
    return this.verdicts.get(query);
  }

  private decide(query: Exclude<TermLevelQuery, TermLevelLeaf>): Verdict {
    switch (query.kind) {
      case 'all':
        return true;
      case 'constantScore':
        return this.matches(query.query);
      case 'disMax':
        return this.atLeast(1, query.queries);
      case 'bool': {
        const required = [...query.must, ...query.filter];
        const excluded = this.atLeast(1, query.mustNot);
        const parts = [
          this.atLeast(required.length, required),
          this.atLeast(query.minimumShouldMatch, query.should),
          excluded === undefined ? undefined : !excluded,
        ];
        return parts.includes(false) ? false : parts.includes(undefined) ? undefined : true;
      }
    }
  }

  private atLeast(minimum: number, clauses: readonly TermLevelQuery[]): Verdict {
    const verdicts = clauses.map(clause => this.matches(clause));
    if (verdicts.filter(verdict => verdict === true).length >= minimum) return true;
    return verdicts.filter(verdict => verdict !== false).length >= minimum ? undefined : false;
  }

  private occurrences(leaf: TermLevelLeaf): readonly Occurrence[] {
    let found = this.found.get(leaf);
    if (found === undefined) this.found.set(leaf, (found = occurrencesOf(leaf, this.tokensOf(leaf.field))));
    return found;
  }

  private tokensOf(field: IndexField): FieldTokens {
    let tokens = this.tokens.get(field.name);
    if (tokens === undefined) {
      this.tokens.set(field.name, (tokens = new FieldTokens(field, this.texts.get(field.name)!, this.terms)));
    }
    return tokens;
  }
}
