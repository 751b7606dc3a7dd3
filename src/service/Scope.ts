import type { EntityManager } from '@mikro-orm/core';
import type { IndexView } from '../backends/SearchBackend.js';
import type { EntityMapping } from '../mapping/EntityMapping.js';
import type { Coordinator } from '../sync/Coordinator.js';
import { RowReader } from '../sync/indexing/RowReader.js';
import { contextOf } from '../sync/database/Database.js';
import type { Keeper } from '../sync/keeping/Keeper.js';
import { coordinatorOf } from './coordinatorOf.js';

/** One entity's index, as one caller sees it: in that caller's schema and transaction. */
export class Scope {
  readonly coordinator: Coordinator;
  readonly keeper: Keeper;
  readonly mapping: EntityMapping;

  /** `em` is the caller's own, with the request context already resolved. */
  constructor(
    readonly em: EntityManager,
    entity: unknown,
    schema: string | undefined,
  ) {
    this.coordinator = coordinatorOf(em);
    this.keeper = this.coordinator.keeper(this.coordinator.catalog.get(entity), schema ?? em.schema);
    this.mapping = this.keeper.target.mapping;
  }

  get transaction(): unknown {
    return contextOf(this.em);
  }

  /** Reads the rows as they are, whatever the caller's filters hide. */
  get rows(): RowReader {
    const { em, database } = this.coordinator.context;
    return new RowReader(this.keeper.target, em, database.within(this.transaction));
  }

  view(consistency?: 'strong'): Promise<IndexView> {
    return this.coordinator.view(this.keeper, this.transaction, consistency);
  }

  /** Journals rows, given as entities or primary keys, as changed. */
  markChanged(rows: readonly unknown[]): Promise<void> {
    const { meta } = this.mapping;
    const { schema } = this.keeper.target;
    return this.coordinator.journal.write(
      rows.map(row => ({ meta, row, schema })),
      this.transaction,
    );
  }
}
