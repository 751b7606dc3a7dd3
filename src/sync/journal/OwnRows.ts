import type { Database, Pulse } from '../database/Database.js';
import type { Change } from './journal.js';

/** With more rows or keys than these to catch up on, reading the journal is a small part of the work. */
const CAPACITY = 128;
const MAX_KEYS = 64;

export interface OwnRow extends Change {
  readonly id: string;
}

/** A pulse, and how many rows this process had set out to write when it arrived. It counts none of the later ones. */
export interface MarkedPulse extends Pulse {
  readonly mark: number;
}

/**
 * The last journal rows that this process set out to write. When they alone account for the growth of the journal, a
 * search after a save need not read it, nor the registry.
 */
export class OwnRows {
  private readonly rows: (OwnRow | undefined)[] = [];
  private count = 0;

  constructor(private readonly database: Database) {}

  /** Call it before the row is sent. */
  add(id: string, { source, keys, properties }: Change): void {
    this.rows[this.count++ % CAPACITY] = keys.length <= MAX_KEYS ? { id, source, keys, properties } : undefined;
  }

  anySince(last: MarkedPulse | undefined): last is MarkedPulse {
    return last !== undefined && this.count > last.mark;
  }

  /** Takes the pulse, with all that the journal has gained since `last` if that is this process's own. */
  async pulseAfter(last: MarkedPulse | undefined): Promise<{ pulse?: MarkedPulse; growth?: readonly OwnRow[] }> {
    const own = this.anySince(last) ? this.rowsFrom(last.mark) : [];
    const { pulse, count } = await this.database.pulseCounting(own.map(row => row.id));
    if (!pulse) return {};
    // A row that was rolled back, or is not committed yet, must not be taken for another process's.
    const areCommitted = count > 0 && count === own.length;
    const areAll = pulse.revision === last?.revision && pulse.journalLength === last.journalLength + count;
    return { pulse: { ...pulse, mark: this.count }, growth: areCommitted && areAll ? own : undefined };
  }

  /** Empty unless all of them are remembered. */
  private rowsFrom(mark: number): OwnRow[] {
    if (this.count - mark > CAPACITY) return [];
    const rows = Array.from({ length: this.count - mark }, (_, i) => this.rows[(mark + i) % CAPACITY]);
    return rows.every(row => row !== undefined) ? rows : [];
  }
}
