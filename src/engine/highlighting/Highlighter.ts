import type { QueryOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import type { JointSchema } from '../collecting/JointSchema.js';
import type { IndexField } from '../IndexSchema.js';
import { analyzeQuery } from '../planning/analyzeQuery.js';
import { positiveLeaves, type TermLevelLeaf, type TermLevelQuery } from '../planning/TermLevelQuery.js';
import type { FieldTexts } from '../words/Corpus.js';
import { readableText } from '../words/readableText.js';
import { graphemeBoundary } from './boundaries.js';
import { DocumentMatch, type Verdict } from './DocumentMatch.js';
import { highlightErrors } from './errors.js';
import type { Occurrence } from './FieldTokens.js';
import { bestFragments, type Mark, type MarkedText } from './fragments.js';
import type { HighlightSettings } from './options.js';

/** Where a match stands in a field's value, in UTF-16 code units. */
export interface HighlightOffset {
  /** Which value of an array it is in, nulls aside; otherwise 0. */
  item: number;
  start: number;
  end: number;
}

/** What the option `highlight` adds to a hit. A field in which nothing matched is left out. */
export interface Highlights {
  /** Each field's best fragments, best first. */
  highlights?: Record<string, string[]>;
  /** With `highlight: { offsets: true }`, every match in each field. */
  highlightOffsets?: Record<string, HighlightOffset[]>;
}

const isText = ({ type }: IndexField) => type === 'text' || type === 'keyword';

/** A range or the mere presence of a value selects documents, but points at no word. */
const isMarked = ({ kind, field }: TermLevelLeaf) => isText(field) && kind !== 'range' && kind !== 'exists';

/** Marks what one query matches in the documents of one index. It reads their text, and nothing of the index. */
export class Highlighter {
  /** The fields whose values it needs: those to mark, and those that decide whether a clause counts. */
  readonly fields: readonly IndexField[];
  private readonly marked: readonly IndexField[];
  private readonly deciding: ReadonlySet<TermLevelLeaf>;
  private readonly query: TermLevelQuery;
  private readonly terms: ReadonlySet<string> | undefined;

  constructor(
    joint: JointSchema,
    origin: number,
    query: string | Query,
    options: QueryOptions,
    private readonly settings: HighlightSettings,
  ) {
    for (const named of settings.fields?.map(name => joint.all(name)) ?? []) {
      if (!named.some(isText)) throw highlightErrors.notText(joint.owner, named[0]);
    }
    this.query = analyzeQuery(query, joint.widened(origin), joint.optionsFor(origin, options));
    const own = joint.parts[origin].fields;
    const leaves = positiveLeaves(this.query).filter(isMarked);
    const isWanted = (name: string) =>
      [settings.fields, options.allowedFields].every(only => only?.includes(name) ?? true);
    this.marked = own.filter(field => isWanted(field.name) && leaves.some(leaf => leaf.field === field));
    const deciding = this.marked.length > 0 ? decidingLeaves(this.query, true) : [];
    this.deciding = new Set(deciding);
    this.fields = own.filter(field => this.marked.includes(field) || deciding.some(leaf => leaf.field === field));
    const all = allLeaves(this.query).filter(leaf => this.fields.includes(leaf.field));
    this.terms = all.every(leaf => leaf.kind === 'term') ? new Set(all.map(leaf => leaf.term)) : undefined;
  }

  /** `texts` are those of a document that matches. `inIndex` tells whether it matches a leaf on some other field. */
  highlight(texts: FieldTexts, inIndex?: (leaf: TermLevelLeaf) => Verdict): Highlights {
    const found = new Map(this.marked.map(field => [field, [] as (readonly Occurrence[])[]]));
    const lookUp = (leaf: TermLevelLeaf) => (this.deciding.has(leaf) ? inIndex?.(leaf) : undefined);
    const needed = new Map([...texts].filter(([name]) => this.fields.some(field => field.name === name)));
    new DocumentMatch(needed, this.terms, lookUp).visit(this.query, (leaf, occurrences) => {
      if (isMarked(leaf)) found.get(leaf.field)?.push(occurrences);
    });
    const highlights: Record<string, string[]> = {};
    const highlightOffsets: Record<string, HighlightOffset[]> = {};
    for (const [field, lists] of found) {
      const values = texts.get(field.name) ?? [];
      const items = [...marksByItem(values, lists)];
      if (items.length === 0) continue;
      const marked = items.map(([item, marks]) => markedText(field, values[item], marks));
      highlights[field.name] = bestFragments(marked, this.settings);
      if (!this.settings.offsets) continue;
      highlightOffsets[field.name] = items.flatMap(([item, marks]) =>
        marks.map(({ start, end }) => ({ item, start, end })),
      );
    }
    return this.settings.offsets ? { highlights, highlightOffsets } : { highlights };
  }
}

function allLeaves(query: TermLevelQuery): TermLevelLeaf[] {
  return 'field' in query ? [query] : clausesOf(query).flatMap(allLeaves);
}

function clausesOf(query: TermLevelQuery): readonly TermLevelQuery[] {
  if (query.kind === 'bool') return [...query.must, ...query.filter, ...query.should, ...query.mustNot];
  if (query.kind === 'constantScore') return [query.query];
  return query.kind === 'disMax' ? query.queries : [];
}

/** The leaves of the clauses that can fail in a matching document although some of their words are there. */
function decidingLeaves(query: TermLevelQuery, isCertain: boolean): TermLevelLeaf[] {
  if (query.kind !== 'bool') {
    return clausesOf(query).flatMap(clause => decidingLeaves(clause, isCertain && query.kind === 'constantScore'));
  }
  const required = [...query.must, ...query.filter];
  if (!isCertain && (required.length + query.mustNot.length > 0 || query.minimumShouldMatch > 1))
    return allLeaves(query);
  return [
    ...required.flatMap(clause => decidingLeaves(clause, true)),
    ...query.should.flatMap(clause => decidingLeaves(clause, false)),
  ];
}

/** Tokens that overlap or touch, as n-grams do, become one mark. */
function marksByItem(values: readonly string[], lists: readonly (readonly Occurrence[])[]): Map<number, Mark[]> {
  const occurrences: Occurrence[] = [];
  for (const list of lists) for (const occurrence of list) occurrences.push(occurrence);
  const items = new Map<number, Mark[]>();
  for (const token of occurrences.sort((a, b) => a.item - b.item || a.start - b.start)) {
    const { item, term } = token;
    if (token.start >= token.end) continue;
    const start = graphemeBoundary(values[item], token.start, -1);
    const end = graphemeBoundary(values[item], token.end, 1);
    const marks = items.get(item) ?? [];
    const last = marks.at(-1);
    if (last === undefined) items.set(item, marks);
    if (last && start <= last.end) last.end = Math.max(last.end, end);
    else marks.push({ term, start, end });
  }
  return items;
}

function markedText(field: IndexField, value: string, marks: readonly Mark[]): MarkedText {
  const { text, offsetOf } = readableText(field, value);
  if (offsetOf === undefined) return { text, marks, collapses: false };
  const moved = marks.map(({ term, start, end }) => ({ term, start: offsetOf(start), end: offsetOf(end) }));
  return { text, marks: moved, collapses: true };
}
