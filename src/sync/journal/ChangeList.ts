import type { EntityMetadata } from '@mikro-orm/core';
import type { KeyParts } from '../../mapping/KeyCodec.js';
import type { Change } from './journal.js';

/** Keeps a row within what one statement can carry. */
const KEYS_PER_ROW = 5000;

/** A change with the entity and the schema behind its source. */
export interface EntityChange extends Change {
  readonly meta: EntityMetadata;
  readonly schema: string;
  readonly keys: KeyParts[];
}

/** Gathers changed rows into as few journal rows as can tell them apart. */
export class ChangeList {
  readonly changes: EntityChange[] = [];
  private readonly open = new Map<string, EntityChange>();

  add(table: Pick<EntityChange, 'meta' | 'schema' | 'source'>, key: KeyParts, properties?: readonly string[]): void {
    const name = properties ? `${table.source}\0${properties.join()}` : table.source;
    let change = this.open.get(name);
    if (!change || change.keys.length === KEYS_PER_ROW) {
      this.open.set(name, (change = { ...table, keys: [], properties }));
      this.changes.push(change);
    }
    change.keys.push(key);
  }
}
