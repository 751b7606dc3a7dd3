import type { EntityMetadata, Platform } from '@mikro-orm/core';
import { IndexSchema } from '../backends/SearchBackend.js';
import { show } from '../errors.js';
import { EntityMapping } from '../mapping/EntityMapping.js';
import { syncErrors } from './errors.js';
import type { SyncSettings } from './settings.js';

export interface SearchableEntity {
  readonly mapping: EntityMapping;
  readonly fields: IndexSchema;
}

/** The searchable entities of one ORM instance. Making it checks every mapping. */
export class Catalog {
  readonly searchable: readonly SearchableEntity[];

  constructor(
    readonly entities: readonly EntityMetadata[],
    platform: Platform,
    { analyzer, analyzers }: SyncSettings,
  ) {
    this.searchable = EntityMapping.all({ entities, platform, analyzer, analyzers }).map(mapping => {
      const fields = Object.fromEntries(mapping.fields.map(({ field, options }) => [field.name, options]));
      return { mapping, fields: IndexSchema.define(mapping.meta.className, { fields, analyzers }) };
    });
  }

  /** By class, by `EntitySchema` or by name. */
  get(entity: unknown): SearchableEntity {
    const meta = this.metadataOf(entity);
    const found = this.searchable.find(({ mapping }) => mapping.meta === meta);
    if (!found) throw this.notSearchable(meta.className);
    return found;
  }

  /** Any entity of the ORM, searchable or not. */
  metadataOf(entity: unknown): EntityMetadata {
    const given = typeof entity === 'object' ? (entity as { meta?: Partial<EntityMetadata> } | null)?.meta : undefined;
    // A schema may have no class: version 6 makes one only for its own copy.
    const type: unknown = given?.class ?? given?.className ?? entity;
    const meta = this.entities.find(candidate => candidate.class === type || candidate.className === type);
    if (!meta) throw this.notSearchable(given?.className ?? (typeof type === 'function' ? type.name : show(entity)));
    return meta;
  }

  private notSearchable(name: string) {
    return syncErrors.notSearchable(
      name,
      this.searchable.map(({ mapping }) => mapping.meta.className),
    );
  }
}
