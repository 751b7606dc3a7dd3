import type { AnalyzerOption } from '../analysis/definitions.js';
import type { FieldOptions } from '../schema/field.js';

/** Entities are untyped where a decorator cannot infer their class. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Untyped = any;

type PropertyName<T> = keyof T & string;

/** A property, or a dotted path that starts with one. */
export type PropertyPath<T> = PropertyName<T> | `${PropertyName<T>}.${string}`;

/** Options of `@Searchable`. */
export interface SearchableOptions<T = Untyped> {
  /** The index's name. Default: the entity's. */
  name?: string;
  /** The properties to index with default options, in place of all the scalar ones. */
  only?: readonly PropertyName<T>[];
  /** Scalar properties to leave out. */
  except?: readonly PropertyName<T>[];
  /** The analyzer of text fields that name none. */
  analyzer?: AnalyzerOption;
  /** Decides whether a row is indexed at all. */
  when?: (entity: T) => unknown;
  /** The relations that `when` reads. They are loaded for it, and a change to them re-indexes the row. */
  dependsOn?: readonly PropertyPath<T>[];
  /** Raise it to rebuild the index when only something that `when` or `value` calls has changed. */
  version?: number | string;
}

/** Options of `@SearchField`. */
export interface SearchFieldOptions<T = Untyped> extends FieldOptions<AnalyzerOption> {
  /** The field's name. Default: the property's. */
  name?: string;
  /** Computes the value to index. */
  value?: (entity: T) => unknown;
  /** The relations that `value` or the getter reads. They are loaded for it, and a change re-indexes the row. */
  dependsOn?: readonly PropertyPath<T>[];
}

/** Options of `@SearchEmbedded`. `T` is the related entity or the embeddable. */
export interface SearchEmbeddedOptions<T = Untyped> {
  /** Properties, or dotted paths, of the related entity or the embeddable. Default: its own search fields. */
  fields?: readonly PropertyPath<T>[];
}

/** What a property leads to, through a collection, an array or a reference. */
type Target<Value> = Value extends Iterable<infer Item> ? Item : Value extends { unwrap(): infer Item } ? Item : Value;

/** Where the compiler knows no property, any name passes. */
type Known<T> = [keyof T] extends [never] ? Untyped : T;

type OneOrMore<Item> = Item | readonly Item[];

/** Options of `defineSearchable`. `Name` is inferred from the keys of `fields`. */
export interface SearchableDefinition<T = Untyped, Name extends string = string> extends SearchableOptions<T> {
  /** By property. A name that is no property needs a `value`; a list makes several fields of one property. */
  fields?: {
    readonly [Key in Name]: OneOrMore<
      SearchFieldOptions<T> & (string extends Key ? unknown : Key extends keyof T ? unknown : { value: unknown })
    >;
  };
  /** By relation or embeddable. */
  embedded?: { readonly [Key in PropertyName<T>]?: SearchEmbeddedOptions<Known<Target<NonNullable<T[Key]>>>> };
}
