import type { RangeEnd } from '../../engine/planning/TermLevelQuery.js';
import { MAX_FUZZY_TERMS } from '../../query/limits.js';
import type { SpanQuery } from '../../query/Query.js';
import { ALL, type Clause } from '../remote/Clause.js';
import type { ServerErrors } from '../remote/errors.js';
import { pointOf, tokenTerm } from '../remote/layout.js';

/**
 * The parameters of one request. Each clause and each term is a parameter of its own, which others name, so no text
 * is ever spliced into a query. Where Solr has only Lucene's syntax, a term is written as character codes.
 */
export class Parameters {
  readonly values: Record<string, string> = {};
  private readonly names = new Map<string, string>();

  constructor(private readonly errors: ServerErrors) {}

  /** A reference to a value. */
  value(text: string): string {
    let name = this.names.get(text);
    if (name === undefined) {
      this.names.set(text, (name = `p${this.names.size}`));
      this.values[name] = text;
    }
    return `$${name}`;
  }

  /** A reference to a query. */
  clause(clause: Clause): string {
    return this.value(this.compile(clause));
  }

  compile(clause: Clause): string {
    const list = (name: string, clauses: readonly Clause[] = []) =>
      clauses.map(one => ` ${name}=${this.clause(one)}`).join('');
    const lucene = (text: string) => `{!lucene v=${this.value(text)}}`;
    switch (clause.kind) {
      case 'all':
        return lucene('*:*');
      case 'none':
        return `{!bool${list('must', [ALL])}${list('must_not', [ALL])}}`;
      case 'ids':
        return this.terms('id', clause.ids);
      case 'terms':
        return this.terms(clause.field, clause.terms);
      case 'term':
      case 'prefix':
        return `{!${clause.kind === 'term' ? 'raw' : 'prefix'} f=${clause.field} v=${this.value(clause.term)}}`;
      case 'regexp':
        return lucene(`${clause.field}:/${clause.pattern}/`);
      case 'fuzzy': {
        const { field, term, edits, prefixLength, transpositions } = clause;
        const how = `maxEdits=${edits} prefixLength=${prefixLength} transpositions=${transpositions}`;
        return `{!fuzzy f=${field} ${how} maxExpansions=${MAX_FUZZY_TERMS} v=${this.value(term)}}`;
      }
      case 'range': {
        const { field, lower, upper } = clause;
        const end = (given?: RangeEnd) => (given ? asCodes(given.term) : '*');
        const [open, close] = [lower?.inclusive === false ? '{' : '[', upper?.inclusive === false ? '}' : ']'];
        return lucene(`${field}:${open}${end(lower)} TO ${end(upper)}${close}`);
      }
      case 'exists':
        return lucene(`${clause.field}:*`);
      case 'phrase':
        return lucene(`${clause.field}:"${asCodes(clause.tokens)}"~${clause.slop}`);
      case 'span':
        return `{!xmlparser v=${this.value(this.span(clause.field, clause.span))}}`;
      case 'geoDistance':
        return `{!geofilt sfield=${clause.field} pt=${pointOf(clause.center)} d=${clause.meters / 1000}}`;
      case 'geoBox': {
        const { field, south, west, north, east } = clause;
        return lucene(`${field}:[${pointOf({ lat: south, lon: west })} TO ${pointOf({ lat: north, lon: east })}]`);
      }
      case 'bool': {
        const { must, should, mustNot, filter, minimumShouldMatch = 0 } = clause;
        const clauses =
          list('must', must) + list('should', should) + list('must_not', mustNot) + list('filter', filter);
        return `{!bool${clauses} mm=${minimumShouldMatch}}`;
      }
      case 'disMax': {
        const clauses = clause.clauses.map(one => `_query_:"{!query v=${this.clause(one)}}"`);
        return `{!maxscore tie=${clause.tieBreaker} v=${this.value(clauses.join(' '))}}`;
      }
      case 'constant':
        return lucene(`(_query_:"{!query v=${this.clause(clause.clause)}}")^=${decimal(clause.boost)}`);
      case 'boost':
        return lucene(`(_query_:"{!query v=${this.clause(clause.clause)}}")^${decimal(clause.boost)}`);
    }
  }

  private terms(field: string, terms: readonly string[]): string {
    if (terms.length === 0) return this.compile({ kind: 'none' });
    let separator = ',';
    for (let code = 0xe000; terms.some(term => term.includes(separator)); code++)
      separator = String.fromCodePoint(code);
    return `{!terms f=${field} separator=${this.value(separator)} v=${this.value(terms.join(separator))}}`;
  }

  private span(field: string, span: SpanQuery): string {
    const all = (...parts: readonly SpanQuery[]) => parts.map(part => this.span(field, part)).join('');
    switch (span.kind) {
      case 'spanTerm': {
        const term = tokenTerm(span.value);
        if (/[\p{Cc}\ufffe\uffff]/u.test(term))
          throw this.errors.unsupported('a spanTerm with a space or a control character');
        return `<SpanTerm fieldName="${field}">${[...term].map(char => `&#${char.codePointAt(0)};`).join('')}</SpanTerm>`;
      }
      case 'spanOr':
        return `<SpanOr>${all(...span.clauses)}</SpanOr>`;
      case 'spanNear': {
        if (span.clauses.length === 1) return all(...span.clauses);
        const how = `slop="${span.slop ?? 0}" inOrder="${span.inOrder ?? true}"`;
        return `<SpanNear ${how}>${all(...span.clauses)}</SpanNear>`;
      }
      case 'spanNot':
        if (span.pre || span.post) throw this.errors.unsupported("spanNot with 'pre' or 'post'");
        return `<SpanNot><Include>${all(span.include)}</Include><Exclude>${all(span.exclude)}</Exclude></SpanNot>`;
      case 'spanFirst':
        return `<SpanFirst end="${Math.min(span.end, 2 ** 31 - 1)}">${all(span.query)}</SpanFirst>`;
    }
  }
}

function asCodes(text: string): string {
  return text.replace(/[^]/g, unit => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Lucene's syntax knows no exponent. */
function decimal(value: number): string {
  return value.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 20 });
}
