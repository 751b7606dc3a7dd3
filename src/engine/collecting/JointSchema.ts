import type { QueryOptions } from '../../query/options.js';
import { IndexSchema, type IndexField } from '../IndexSchema.js';
import { resultErrors } from './errors.js';

/** The fields of the indexes that one search reads. */
export class JointSchema {
  constructor(readonly parts: readonly IndexSchema[]) {}

  get owner(): string {
    return this.parts.map(schema => schema.owner).join(' or ');
  }

  /** The fields of this name; at least one. */
  all(name: string): IndexField[] {
    const fields = this.parts.flatMap(schema => schema.find(name) ?? []);
    return fields.length > 0 ? fields : [this.widened(0).get(name)];
  }

  /** One of `all`, having checked that their values compare with each other. */
  comparable(name: string): IndexField {
    const fields = this.all(name);
    const kinds = new Set(fields.map(({ type }) => (type === 'keyword' ? 'text' : type)));
    if (kinds.size > 1) throw resultErrors.mixedTypes(this.owner, name);
    return fields[0];
  }

  /** One index's schema, in which a query can name the others' fields too. Bare words still go to its own. */
  widened(part: number): IndexSchema {
    const own = this.parts[part];
    if (this.parts.length === 1) return own;
    const fields = new Map<string, IndexField>();
    for (const field of [own, ...this.parts].flatMap(schema => schema.fields)) {
      if (!fields.get(field.name)?.index) fields.set(field.name, field);
    }
    return Object.assign(new IndexSchema(this.owner, [...fields.values()]), { textFields: own.textFields });
  }

  /** Another index's analyzer could make a word required that this index's drops. */
  optionsFor(part: number, options: QueryOptions): QueryOptions {
    if (this.parts.length === 1 || !Array.isArray(options.searchFields)) return options;
    const names = options.searchFields as readonly string[];
    for (const name of names) this.all(name);
    const searchFields = names.filter(name => this.parts[part].find(name)?.index);
    return searchFields.length > 0 ? { ...options, searchFields } : options;
  }
}
