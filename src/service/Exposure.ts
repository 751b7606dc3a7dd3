import type { EntityProperty } from '@mikro-orm/core';
import type { EntityMapping } from '../mapping/EntityMapping.js';
import type { MappedField } from '../mapping/FieldMaker.js';
import { isScalar } from '../mapping/properties.js';
import { valueOf } from '../mapping/values.js';
import type { Field } from '../schema/field.js';
import { TERM_CODECS } from '../schema/terms.js';
import { scopesOf } from './entityOptions.js';
import { serviceErrors } from './errors.js';
import { forkService } from './forkService.js';
import type { SearchService } from './SearchService.js';

type Reader = (entity: object) => unknown;

/** The part of some entities that strangers may search and see: search fields and scalar properties, by name. */
export class Exposure {
  /** The exposed names that are search fields. */
  readonly fields = new Map<string, Field>();
  /** The hints that load all that `valuesOf` reads. */
  readonly populate: string[] = [];
  private readonly readers = new Map<string, Map<string, Reader>>();

  constructor(
    private readonly service: SearchService,
    entities: unknown,
    names: readonly string[],
  ) {
    const mappings = scopesOf(service['em'], entities, undefined).map(scope => scope.mapping);
    const known = [...new Set(mappings.flatMap(exposable))];
    for (const mapping of mappings) this.add(mapping, names);
    const unknown = names.find(name => !known.includes(name));
    if (unknown !== undefined) throw serviceErrors.notExposable(unknown, known);
  }

  forkService(): SearchService {
    return forkService(this.service);
  }

  valuesOf(entityName: string, entity: object): Record<string, unknown> {
    return Object.fromEntries([...this.readers.get(entityName)!].map(([name, read]) => [name, read(entity) ?? null]));
  }

  /** Whether a text spells a value of an exposed field. */
  accepts(name: string, text: string): boolean {
    return TERM_CODECS[this.fields.get(name)!.type].encode(text) !== undefined;
  }

  private add(mapping: EntityMapping, names: readonly string[]): void {
    const readers = new Map<string, Reader>();
    this.readers.set(mapping.meta.className, readers);
    this.populate.push(...mapping.tree.populateHints());
    for (const name of names) {
      const mapped = mapping.fields.find(({ field }) => field.name === name);
      const prop = mapping.tree.property(name);
      if (mapped ? isHidden(mapping, mapped) : prop?.hidden)
        throw serviceErrors.hiddenProperty(mapping.meta.className, name);
      if (mapped) {
        this.fields.set(name, mapped.field);
        readers.set(name, entity => mapped.read(entity));
      } else if (prop && isScalar(prop)) {
        if (prop.lazy) this.populate.push(name);
        readers.set(name, entity => valueOf(entity, name, prop, mapping.platform));
      }
    }
  }
}

function exposable(mapping: EntityMapping): string[] {
  return [
    ...mapping.fields.filter(mapped => !isHidden(mapping, mapped)).map(({ field }) => field.name),
    ...mapping.tree.properties.filter(prop => isScalar(prop) && !prop.hidden).map(prop => prop.name),
  ];
}

/** Whether the field's property is hidden, or any on the way to it. */
function isHidden({ tree }: EntityMapping, { property }: MappedField): boolean {
  let node: typeof tree | undefined = tree;
  return property.split('.').some(name => {
    const prop: EntityProperty | undefined = node?.property(name);
    node = node?.children.get(name);
    return prop?.hidden;
  });
}
