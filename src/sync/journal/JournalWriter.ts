import { Utils, type EntityMetadata, type EntityProperty, type Platform } from '@mikro-orm/core';
import type { EntityMapping } from '../../mapping/EntityMapping.js';
import { KeyCodec } from '../../mapping/KeyCodec.js';
import { metadataResolver, pivotOf, type MetadataResolver } from '../../mapping/properties.js';
import { schemaOf, sourceOf } from '../../mapping/sources.js';
import type { Database } from '../database/Database.js';
import { ChangeList, type EntityChange } from './ChangeList.js';
import type { TouchedRow } from './describeChanges.js';
import { appendToJournal, toJournalRows } from './journal.js';
import type { OwnRows } from './OwnRows.js';

/** How long a writer trusts what it knows of other versions' indexes. */
const FOREIGN_SOURCES_TTL = 1000;

/** Writes to the journal the touched rows that some index depends on. */
export class JournalWriter {
  private readonly own: ReadonlySet<EntityMetadata>;
  private readonly ownMeta: MetadataResolver;
  private readonly pivots = new Map<EntityMetadata, [owner: EntityMetadata, prop: EntityProperty][]>();
  /** The sources of all live indexes: in a rolling deploy, another version may depend on more than this one. */
  private registered: ReadonlySet<string> = new Set();
  private registeredAt = -Infinity;

  constructor(
    private readonly database: Database,
    private readonly ownRows: OwnRows,
    private readonly platform: Platform,
    entities: readonly EntityMetadata[],
    mappings: readonly EntityMapping[],
    private readonly onWritten: (changes: readonly EntityChange[]) => void,
  ) {
    this.ownMeta = metadataResolver(entities);
    this.own = new Set(mappings.flatMap(mapping => [...mapping.dependencies.keys()]));
    for (const meta of entities) {
      for (const prop of meta.relations) {
        const pivot = prop.owner ? pivotOf(prop, entities) : undefined;
        if (!pivot) continue;
        // An entity may map the same table without being named as `pivotEntity`.
        const onTable = entities.filter(other => other.tableName === pivot.tableName && other.schema === pivot.schema);
        for (const entity of onTable) this.pivots.set(entity, [...(this.pivots.get(entity) ?? []), [meta, prop]]);
      }
    }
  }

  /** The many-to-many relations whose links are rows of this entity. */
  relationsThrough(pivot: EntityMetadata): readonly [owner: EntityMetadata, prop: EntityProperty][] {
    return this.pivots.get(this.ownMeta(pivot)) ?? [];
  }

  /** Writes in the transaction `context`, and not at all when no index depends on any of the rows. */
  async write(rows: readonly TouchedRow[], context: unknown): Promise<void> {
    const database = this.database.within(context);
    if (rows.some(({ meta }) => !this.own.has(this.ownMeta(meta).root))) await this.learnRegisteredSources(database);

    const list = new ChangeList();
    let table: (Pick<EntityChange, 'meta' | 'schema' | 'source'> & { asked?: string; needed: boolean }) | undefined;
    for (const { meta: given, row, form, schema, properties } of rows) {
      const meta = this.ownMeta(given);
      if (table?.meta !== meta.root || table.asked !== schema) {
        const source = sourceOf(meta, this.platform, schema);
        const needed = this.own.has(meta.root) || this.registered.has(source);
        table = { meta: meta.root, schema: schemaOf(meta, this.platform, schema), source, asked: schema, needed };
      }
      if (!table.needed) continue;
      const codec = KeyCodec.of(meta, this.platform);
      const key = Utils.isEntity(row) ? codec.partsOfEntity(row) : codec.partsOfInput(row, form);
      if (key) list.add(table, key, properties);
    }
    const { changes } = list;
    if (changes.length === 0) return;
    const journalRows = toJournalRows(changes);
    journalRows.forEach(({ id }, i) => this.ownRows.add(id, changes[i]));
    await appendToJournal(database, journalRows);
    this.onWritten(changes);
  }

  private async learnRegisteredSources(database: Database): Promise<void> {
    const now = performance.now();
    if (now - this.registeredAt < FOREIGN_SOURCES_TTL) return;
    const indexes = await database.select('search_index', ['sources']);
    this.registered = new Set(indexes.flatMap(index => JSON.parse(index.sources) as string[]));
    this.registeredAt = now;
  }
}
