import type { SpanQuery } from '../../query/Query.js';
import { decodeDecimal } from '../../schema/numbers.js';
import { TERM_CODECS } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';
import type { PhraseWord, TermLevelLeaf } from './TermLevelQuery.js';

const MAX_LISTED_TERMS = 10;

/** A leaf as people read it, near the syntax of query strings. */
export function describeLeaf(leaf: TermLevelLeaf): string {
  return `${leaf.field.name}:${describeBody(leaf)}`;
}

function describeBody(leaf: TermLevelLeaf): string {
  const value = (term: string) => describeTerm(leaf.field, term);
  switch (leaf.kind) {
    case 'term':
      return value(leaf.term);
    case 'terms':
      return `(${leaf.terms.slice(0, MAX_LISTED_TERMS).map(value).join(' ')}${leaf.terms.length > MAX_LISTED_TERMS ? ' …' : ''})`;
    case 'phrase':
      return `"${leaf.words.map(describeWord).join(' ')}"${leaf.slop > 0 ? `~${leaf.slop}` : ''}`;
    case 'span':
      return describeSpan(leaf.span);
    case 'exists':
      return '*';
    case 'prefix':
      return `${leaf.text}*`;
    case 'wildcard':
      return leaf.text;
    case 'regexp':
      return `/${leaf.text}/`;
    case 'fuzzy':
      return `${leaf.text}~${leaf.edits}`;
    case 'range': {
      const { lower, upper } = leaf;
      const ends = `${lower ? value(lower.term) : '*'} TO ${upper ? value(upper.term) : '*'}`;
      return `${lower?.inclusive === false ? '{' : '['}${ends}${upper?.inclusive === false ? '}' : ']'}`;
    }
    case 'geoDistance':
      return `within ${leaf.meters} m of ${leaf.center.lat},${leaf.center.lon}`;
    case 'geoBox':
      return `within ${leaf.south},${leaf.west} to ${leaf.north},${leaf.east}`;
  }
}

export function describeTerm({ type }: IndexField, term: string): string {
  if (type === 'date') return (TERM_CODECS.date.decode(term) as Date).toJSON();
  return type === 'number' ? decodeDecimal(term) : term;
}

function describeWord({ terms, prefix, position }: PhraseWord, index: number, words: readonly PhraseWord[]): string {
  const removed = index === 0 ? 0 : position - words[index - 1].position - 1;
  return '? '.repeat(removed) + (prefix === undefined ? terms : [...terms, `${prefix}*`]).join('|');
}

function describeSpan(span: SpanQuery): string {
  switch (span.kind) {
    case 'spanTerm':
      return span.value;
    case 'spanNear':
      return `near(${span.clauses.map(describeSpan).join(span.inOrder === false ? ', ' : ' then ')})~${span.slop ?? 0}`;
    case 'spanOr':
      return `(${span.clauses.map(describeSpan).join(' or ')})`;
    case 'spanNot':
      return `(${describeSpan(span.include)} but not ${describeSpan(span.exclude)})`;
    case 'spanFirst':
      return `(${describeSpan(span.query)} in the first ${span.end})`;
  }
}
