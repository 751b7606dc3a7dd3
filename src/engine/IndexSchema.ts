import type { Analyzer } from '../analysis/Analyzer.js';
import type { AnalyzerOption } from '../analysis/definitions.js';
import { resolveAnalyzer, type NamedAnalyzers } from '../analysis/registry.js';
import { errors } from '../errors.js';
import { defineField, type Field, type FieldOptions } from '../schema/field.js';

/** A field with its analyzers, which only text fields have. */
export interface IndexField extends Field {
  readonly analyzer?: Analyzer;
  readonly searchAnalyzer?: Analyzer;
}

export interface IndexSchemaOptions {
  fields: Readonly<Record<string, FieldOptions<AnalyzerOption>>>;
  /** For text fields that name none. Default: `'standard'`. */
  analyzer?: AnalyzerOption;
  /** Custom analyzers, by name. */
  analyzers?: NamedAnalyzers;
}

/** The fields of one index. Queries reach fields only through it, and it holds no hidden field. */
export class IndexSchema {
  readonly names: readonly string[];
  /** Where bare words are looked for by default. */
  readonly textFields: readonly IndexField[];
  readonly storedFields: readonly IndexField[];
  private readonly byName: ReadonlyMap<string, IndexField>;

  /** `owner` names the index in messages. */
  constructor(
    readonly owner: string,
    readonly fields: readonly IndexField[],
  ) {
    this.names = fields.map(field => field.name);
    this.textFields = fields.filter(field => field.index && field.type === 'text');
    this.storedFields = fields.filter(field => field.store);
    this.byName = new Map(fields.map(field => [field.name, field]));
  }

  static define(owner: string, { fields, analyzer = 'standard', analyzers = {} }: IndexSchemaOptions): IndexSchema {
    if (typeof fields !== 'object' || fields === null || Array.isArray(fields)) {
      throw errors.invalidOption('fields', "an object such as { body: { type: 'text' } }", fields);
    }
    const defined = Object.entries(fields).map(([name, options]): IndexField => {
      const field = defineField(owner, name, options);
      if (field.type !== 'text') return field;
      const resolve = (option: AnalyzerOption) => resolveAnalyzer(option, analyzers, `${owner}.${name}`);
      const indexing = resolve(options.analyzer ?? analyzer);
      const searching = (options.searchAnalyzer === undefined ? indexing : resolve(options.searchAnalyzer)).forQueries;
      return { ...field, analyzer: indexing, searchAnalyzer: searching };
    });
    return new IndexSchema(owner, defined);
  }

  find(name: string): IndexField | undefined {
    return this.byName.get(name);
  }

  get(name: string): IndexField {
    const field = this.byName.get(name);
    if (field === undefined) throw errors.unknownField(this.owner, String(name), this.names);
    return field;
  }

  /** For each field, all that decides how it is written. Boosts and search analyzers do not. */
  signatures(): Record<string, string> {
    const signatures = this.fields.map(({ name, type, index, store, sortable, analyzer }) => {
      return [name, JSON.stringify([type, index, store, sortable, analyzer?.signature])] as const;
    });
    return Object.fromEntries(signatures.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
}
