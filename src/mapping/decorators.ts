import type { EntityName } from '@mikro-orm/core';
import { declareOn, type Declaration } from './declarations.js';
import { mappingErrors } from './errors.js';
import type {
  SearchableDefinition,
  SearchableOptions,
  SearchEmbeddedOptions,
  SearchFieldOptions,
  Untyped,
} from './options.js';

/** Works as a legacy decorator and as a standard one. */
export type MemberDecorator = (target: unknown, member: string | DecoratorContext, descriptor?: unknown) => void;

/** Makes an entity searchable. With no `@SearchField`, all its scalar properties but keys and hidden ones are indexed. */
export function Searchable<T = Untyped>(options: SearchableOptions<T> = {}) {
  return (target: abstract new (...args: never[]) => T, _context?: ClassDecoratorContext): void => {
    declareOn(target).searchable = options as SearchableOptions;
  };
}

/** Indexes a property or a getter. Repeat it with different `name`s to index one property in several ways. */
export function SearchField<T = Untyped>(options: SearchFieldOptions<T> = {}): MemberDecorator {
  // Decorators run from the last to the first.
  return onMember(({ fields }, name) => fields.set(name, [options as SearchFieldOptions, ...(fields.get(name) ?? [])]));
}

/** Copies fields of a relation or an embeddable into the document, under names such as `owner.name`. */
export function SearchEmbedded<T = Untyped>(options: SearchEmbeddedOptions<T> = {}): MemberDecorator {
  return onMember(({ embedded }, name) => embedded.set(name, options));
}

/** Makes a class, an `EntitySchema` or a `defineEntity` result searchable without decorators. Call it before `init`. */
export function defineSearchable<T extends object, Name extends string = string>(
  entity: EntityName<T>,
  definition: SearchableDefinition<NoInfer<T>, Name> = {},
): void {
  const { fields = {}, embedded = {}, ...searchable } = definition as SearchableDefinition;
  const declaration = declareOn(classOf(entity));
  declaration.searchable = searchable;
  for (const [name, options] of Object.entries(fields)) declaration.fields.set(name, [options].flat());
  for (const [name, options] of Object.entries(embedded)) declaration.embedded.set(name, options ?? {});
}

function classOf(entity: unknown): object {
  if (typeof entity === 'function') return entity;
  const meta = (entity as { meta?: { className?: string; class?: object } } | null | undefined)?.meta;
  if (typeof meta?.className !== 'string') throw mappingErrors.notAnEntity(entity);
  // MikroORM 6 would make the class later, and only on a copy of the schema.
  return (meta.class ??= { [meta.className]: class {} }[meta.className]);
}

function onMember(declare: (declaration: Declaration, name: string) => void): MemberDecorator {
  return (target, member) => {
    if (typeof member === 'string') declare(declareOn((target as object).constructor), member);
    else if (member.metadata) declare(declareOn(member.metadata), String(member.name));
    else throw mappingErrors.noDecoratorMetadata(String(member.name));
  };
}
