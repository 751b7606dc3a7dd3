import { types } from 'node:util';
import type { Analyzer } from '../../analysis/Analyzer.js';
import type { AnalyzerOption } from '../../analysis/definitions.js';
import { resolveAnalyzer } from '../../analysis/registry.js';
import { checkOptionNames } from '../../errors.js';
import { checkQueryOptions, READING_OPTIONS, type MatchOptions } from '../../query/options.js';
import type { Query } from '../../query/Query.js';
import { encodeField, MAX_VALUE_LENGTH } from '../../schema/document.js';
import { TERM_CODECS, type GeoPoint } from '../../schema/terms.js';
import type { IndexSchemaOptions } from '../IndexSchema.js';
import { memoryErrors } from './errors.js';
import { Layout, type FieldKind } from './Layout.js';
import { MemoryDocument } from './MemoryDocument.js';

/** Options of `new MemoryIndex`: the analyzers, as for a `SearchIndex`. */
export type MemoryIndexOptions = Omit<IndexSchemaOptions, 'fields'>;

type Value = number | bigint | boolean | Date | GeoPoint;
type ReadyToken = string | { readonly term: string; readonly position?: number };

const MAX_POSITION = 2 ** 28;

/**
 * One document that queries are scored against, with no schema and no storage.
 *
 * ```ts
 * const doc = new MemoryIndex();
 * doc.addField('content', 'Field guides to mountain trouts', 'english');
 * doc.search('content:trout'); // above 0
 * ```
 */
export class MemoryIndex {
  private readonly document = new MemoryDocument();
  private layout = Layout.EMPTY;
  private readonly byName = new Map<unknown, Analyzer>();
  private readonly byDefinition = new WeakMap<object, Analyzer>();

  constructor(private readonly options: MemoryIndexOptions = {}) {
    checkOptionNames(options, ['analyzer', 'analyzers']);
  }

  /** The bytes of its buffers, those that wait for the next document included. */
  get byteSize(): number {
    return this.document.byteSize;
  }

  /** Adds text. A list, or another call with the same name, gives the field more values; no phrase spans two. */
  addField(name: string, text: string | readonly string[] | null | undefined, analyzer?: AnalyzerOption): this {
    return this.add(name, this.resolve(analyzer, name), text);
  }

  /** Adds strings that each stay one exact term. */
  addKeywords(name: string, keywords: string | readonly string[] | ReadonlySet<string> | null | undefined): this {
    return this.add(name, 'keyword', keywords);
  }

  /** Adds numbers, dates, booleans or places, which queries compare by value. */
  addValue(name: string, value: Value | readonly Value[] | null | undefined): this {
    const first = [value].flat().find(item => item !== null && item !== undefined);
    return first === undefined ? this : this.add(name, kindOf(first), value);
  }

  /** Adds terms as they are, such as the result of `analyze`. The analyzer reads only the words of queries. */
  addTokens(name: string, tokens: Iterable<ReadyToken>, analyzer?: AnalyzerOption): this {
    const layout = this.layout.with(name, this.resolve(analyzer, name));
    if (typeof tokens !== 'object' || !(Symbol.iterator in Object(tokens)))
      throw memoryErrors.invalidToken(name, tokens);
    const buffer = this.document.tokens;
    buffer.count = 0;
    let last = -1;
    for (const token of tokens) {
      const { term, position = last + 1 } = typeof token === 'string' ? { term: token } : (token ?? {});
      const inOrder = Number.isInteger(position) && position >= Math.max(last, 0) && position < MAX_POSITION;
      if (typeof term !== 'string' || !inOrder) throw memoryErrors.invalidToken(name, token);
      const id = buffer.vocabulary.intern(term);
      if (!buffer.repeats(id, position, 1)) buffer.add(id, position, 0, 0);
      last = position;
    }
    this.document.buffer(layout.field(name)!).addTokens(buffer);
    this.layout = layout;
    return this;
  }

  /** 0 for no match; else a score above 0 and at most 1. A field that the document lacks matches nothing. */
  search(query: string | Query, options?: MatchOptions): number {
    if (options !== undefined) {
      checkOptionNames(options, READING_OPTIONS);
      checkQueryOptions(options);
    }
    const score = this.document.score(this.layout.analyzed(query, options));
    // A match by filters alone has no score of its own.
    return score === undefined ? 0 : Math.max(1 - 1 / (1 + score), Number.EPSILON);
  }

  /** Empties the index, and keeps its buffers for the next document. */
  reset(): this {
    this.document.clear();
    this.layout = Layout.EMPTY;
    return this;
  }

  /** Each field's terms in order, those of text with their positions. */
  toString(): string {
    const lines = this.layout.fields.flatMap(field => {
      const table = this.document.buffer(field).sorted();
      const terms = Array.from({ length: table.size }, (_, ordinal) => {
        const term = JSON.stringify(TERM_CODECS[field.type].decode(table.text(ordinal)));
        const positions = table.positions.subarray(table.starts[ordinal], table.starts[ordinal + 1]);
        return field.type === 'text' ? `  ${term} at ${positions.join(', ')}` : `  ${term}`;
      });
      return [`${field.name} (${field.type})`, ...terms];
    });
    return lines.join('\n');
  }

  private add(name: string, kind: FieldKind, value: unknown): this {
    const layout = this.layout.with(name, kind);
    const field = layout.field(name)!;
    const isReady = typeof value === 'string' && field.type === 'text' && value.length <= MAX_VALUE_LENGTH;
    const values = isReady ? [value] : (encodeField(field, value)?.values ?? []);
    this.layout = layout;
    this.document.add(field, values);
    return this;
  }

  private resolve(given: AnalyzerOption | undefined, field: string): Analyzer {
    const option = given ?? this.options.analyzer ?? 'standard';
    const cache = (typeof option === 'string' ? this.byName : this.byDefinition) as Map<unknown, Analyzer>;
    let analyzer = cache.get(option);
    if (analyzer === undefined) {
      analyzer = resolveAnalyzer(option, this.options.analyzers ?? {}, `MemoryIndex.${String(field)}`);
      cache.set(option, analyzer);
    }
    return analyzer;
  }
}

function kindOf(value: unknown): FieldKind {
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value !== 'object') return 'number';
  return types.isDate(value) ? 'date' : 'geo';
}
