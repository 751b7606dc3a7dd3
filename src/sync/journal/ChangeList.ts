import type { EntityMetadata } from '@mikro-orm/core';
import type { KeyParts } from '../../mapping/KeyCodec.js';
import type { Change } from './journal.js';

/** A change with the entity and the schema behind its source. */
export interface EntityChange extends Change {
  readonly meta: EntityMetadata;
  readonly schema: string;
  readonly keys: KeyParts[];
}

/** Gathers changed rows into as few journal rows as can tell them apart. */
export class ChangeList {
  private readonly groups = new Map<string, EntityChange>();

  add(table: Pick<EntityChange, 'meta' | 'schema' | 'source'>, key: KeyParts, properties?: readonly string[]): void {
    const name = properties ? `${table.source}\0${properties.join()}` : table.source;
    const group = this.groups.get(name);
    if (group) group.keys.push(key);
    else this.groups.set(name, { ...table, keys: [key], properties });
  }

  get changes(): EntityChange[] {
    return [...this.groups.values()];
  }
}
