import { queryErrors } from '../errors.js';
import { MAX_CLAUSES, MAX_GROUP_DEPTH } from '../limits.js';
import type { ReadOptions } from '../parseQuery.js';
import { node, q } from '../q.js';
import type { MatchQuery, Query } from '../Query.js';
import type { Token } from './Lexer.js';

type Occur = 'must' | 'should' | 'mustNot';

interface Clause {
  occur: Occur;
  query: Query;
  /** A word of text with no field of its own, no sign or boost, and no operator before it. */
  readonly bare: boolean;
}

/** Builds the tree of a query string from its tokens. */
export class Parser {
  private index = 0;
  private leaves = 0;
  private readonly defaultOccur: Occur;

  constructor(
    private readonly text: string,
    private readonly tokens: readonly Token[],
    private readonly options: ReadOptions,
  ) {
    this.defaultOccur = options.operator === 'and' ? 'must' : 'should';
  }

  parse(): Query {
    const query = this.group(undefined, 0, false);
    if (this.index < this.tokens.length) throw this.error("this ')' closes nothing. Escape it as \\).");
    return query;
  }

  /**
   * Lucene's operators have no precedence. `AND` makes both its neighbours required; under `operator: 'and'`, `OR`
   * makes them optional.
   */
  private group(field: string | undefined, depth: number, negated: boolean): Query {
    if (depth > MAX_GROUP_DEPTH) throw queryErrors.tooDeep(MAX_GROUP_DEPTH);
    const isText = field === undefined || this.options.textFields?.includes(field) === true;
    const clauses: Clause[] = [];
    do {
      const previous = clauses.at(-1);
      const operator = previous && (this.take('and') ?? this.take('or'))?.type;
      const sign = (this.take('must') ?? this.take('mustNot'))?.type as Occur | undefined;
      const forced = operator === 'and' ? 'must' : operator && this.defaultOccur === 'must' ? 'should' : undefined;
      if (forced && previous!.occur !== 'mustNot') previous!.occur = forced;
      const isLeaf = this.tokens[this.index]?.type === 'leaf';
      const query = this.operand(field, depth, negated || sign === 'mustNot');
      const bare = isText && isLeaf && !operator && !sign && query.kind === 'match';
      clauses.push({ occur: sign === 'mustNot' ? sign : (forced ?? sign ?? this.defaultOccur), query, bare });
    } while (this.index < this.tokens.length && this.tokens[this.index].type !== 'close');
    return this.combine(clauses);
  }

  private operand(outerField: string | undefined, depth: number, negated: boolean): Query {
    const field = this.field() ?? outerField;
    const open = this.take('open');
    const group = open && this.group(field, depth + 1, negated);
    const last = this.take(open ? 'close' : 'leaf');
    if (!last && open) throw queryErrors.syntax(this.text, open.at, "this '(' is never closed.");
    if (!last) throw this.error('a word, a phrase, a range or a group must stand here.');
    const query = group ?? this.leaf(last, field, negated);
    return last.boost === undefined ? query : q.boost(query, last.boost);
  }

  private field(): string | undefined {
    const token = this.take('field');
    const { allowedFields: fields } = this.options;
    if (token && fields?.includes(token.text) === false) throw queryErrors.unknownField(token.text, fields, token.at);
    return token?.text;
  }

  private leaf(token: Token, field: string | undefined, negated: boolean): Query {
    if (++this.leaves > MAX_CLAUSES) throw queryErrors.tooManyClauses();
    const query = token.query!;
    if (query.kind === 'all') return query;
    if (query.kind === 'wildcard' && query.text === '*') return field === undefined ? q.all() : q.exists(field);
    if (query.kind !== 'match') return node(query.kind, { field, ...query });
    const unfinished = this.options.prefix && !negated && token.at + token.text.length === this.text.length;
    const operator = this.defaultOccur === 'must' ? 'and' : undefined;
    return node('match', { field, operator, prefix: unfinished || undefined, ...query });
  }

  private combine(parsed: Clause[]): Query {
    const { syntax, minimumShouldMatch } = this.options;
    // A minimum counts clauses, so words stay apart where they stand beside others.
    const clauses =
      minimumShouldMatch === undefined || parsed.every(({ bare }) => bare) ? this.joinWords(parsed) : parsed;
    if (clauses.length === 1 && clauses[0].occur === this.defaultOccur) return clauses[0].query;
    const lists: Partial<Record<Occur, Query[]>> = {};
    for (const { occur, query } of clauses) {
      (lists[occur] ??= []).push(syntax === 'strict' || occur === 'should' ? query : asWholeWord(query));
    }
    // In Lucene, exclusions by themselves match nothing.
    const matchesNothing = syntax === 'strict' && !lists.must && !lists.should;
    return node('bool', { ...lists, minimumShouldMatch: matchesNothing ? 1 : undefined });
  }

  /** Neighbouring words are analyzed as one text, so that a synonym of several words is seen. */
  private joinWords(clauses: readonly Clause[]): Clause[] {
    const joins = ({ bare, occur }: Clause) => bare && occur === this.defaultOccur;
    const joined: Clause[] = [];
    for (const clause of clauses) {
      const previous = joined.at(-1);
      const [left, right] = [previous?.query, clause.query] as MatchQuery[];
      if (previous && joins(previous) && joins(clause) && !left.prefix && left.operator === right.operator) {
        previous.query = node('match', { ...right, text: `${left.text} ${right.text}` });
      } else joined.push(clause);
    }
    return joined;
  }

  private take(type: Token['type']): Token | undefined {
    return this.tokens[this.index]?.type === type ? this.tokens[this.index++] : undefined;
  }

  private error(problem: string): Error {
    return queryErrors.syntax(this.text, this.tokens[this.index]?.at ?? this.text.length, problem);
  }
}

/** `+tele-sales` asks for both parts, and `-tele-sales` rules out only what has both. */
function asWholeWord(query: Query): Query {
  if (query.kind === 'boost') return q.boost(asWholeWord(query.query), query.factor);
  return query.kind === 'match' && !/\s/.test(query.text) ? node('match', { ...query, operator: 'and' }) : query;
}
