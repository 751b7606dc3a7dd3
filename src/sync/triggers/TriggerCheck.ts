import type { SearchError } from '../../errors.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import { triggerErrors } from './errors.js';
import { isSameTrigger, type Triggers } from './Triggers.js';

/** How long an answer is trusted: a migration may run in another process at any time. */
const VERDICT_TTL = 10_000;

/** Tells whether the database has the triggers that an index relies on, and reports it when they go missing. */
export class TriggerCheck {
  private readonly verdicts = new Map<IndexTarget, { complete: boolean; expires: number }>();

  constructor(
    private readonly triggers: Triggers,
    private readonly report: (error: SearchError) => void,
  ) {}

  /** In a transaction it uses that one's connection, which on SQLite is the only one. */
  async holdsFor(target: IndexTarget, transaction: unknown): Promise<boolean> {
    const known = this.verdicts.get(target);
    if (known && performance.now() < known.expires) return known.complete;

    const needed = this.triggers.neededBy(target.mapping, target.schema);
    const existing = await this.triggers.existing(
      needed.map(trigger => trigger.schema),
      transaction,
    );
    const missing = needed.filter(trigger => !existing.some(other => other.fires && isSameTrigger(trigger, other)));
    const complete = missing.length === 0;
    if (!complete && this.verdicts.get(target)?.complete !== false) {
      const tables = missing.map(({ schema, table }) => (schema === '' ? table : `${schema}.${table}`));
      this.report(triggerErrors.missing(target.name, [...new Set(tables)]));
    }
    this.verdicts.set(target, { complete, expires: performance.now() + VERDICT_TTL });
    return complete;
  }

  /** The schema may have changed. */
  forget(): void {
    for (const verdict of this.verdicts.values()) verdict.expires = 0;
  }
}
