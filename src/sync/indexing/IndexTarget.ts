import { createHash } from 'node:crypto';
import type { IndexSchema, SearchBackend } from '../../backends/SearchBackend.js';
import type { Dependency } from '../../mapping/dependencies.js';
import type { EntityMapping } from '../../mapping/EntityMapping.js';
import { sourceOf } from '../../mapping/sources.js';

/** What one index is of: an entity, under one mapping, in one database schema. */
export class IndexTarget {
  /** Equal for two processes exactly when they would make the same documents of the same rows. */
  readonly fingerprint: string;
  /** The table of the entity's own rows. */
  readonly source: string;
  /** By source. */
  readonly dependencies: ReadonlyMap<string, Dependency>;
  readonly sources: readonly string[];

  constructor(
    readonly mapping: EntityMapping,
    readonly fields: IndexSchema,
    /** '' for the default one. */
    readonly schema: string,
    backend: SearchBackend,
  ) {
    const { platform } = mapping;
    this.source = sourceOf(mapping.meta, platform, schema);
    this.dependencies = new Map([...mapping.dependencies].map(([meta, on]) => [sourceOf(meta, platform, schema), on]));
    this.sources = [...this.dependencies.keys()];
    const facts = [backend.signature, mapping.signature, fields.signatures(), this.source];
    this.fingerprint = createHash('sha256').update(JSON.stringify(facts)).digest('hex');
  }

  get name(): string {
    return this.mapping.name;
  }

  /** For messages. */
  get label(): string {
    return this.schema === '' ? this.name : `${this.name} in schema ${this.schema}`;
  }
}
