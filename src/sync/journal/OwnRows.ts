import type { Database, Pulse } from '../database/Database.js';
import { readChanges, type Change } from './journal.js';

/** With more rows than this to catch up on, listing the journal is a small part of the work. */
const CAPACITY = 128;

export interface OwnRow {
  readonly id: string;
  readonly source: string;
}

/** A pulse, and how many rows this process had set out to write when it arrived. It counts none of the later ones. */
export interface MarkedPulse extends Pulse {
  readonly mark: number;
}

/** All that the journal has gained between two pulses. */
export interface Growth {
  readonly rows: readonly OwnRow[];
  readonly changes: readonly Change[];
}

/**
 * The last journal rows that this process set out to write. When they alone account for the growth of the journal, a
 * search after a save need not list it, nor read the registry.
 */
export class OwnRows {
  private readonly rows: OwnRow[] = [];
  private count = 0;

  constructor(private readonly database: Database) {}

  /** Call it before the rows are sent. */
  add(rows: readonly OwnRow[]): void {
    for (const { id, source } of rows) this.rows[this.count++ % CAPACITY] = { id, source };
  }

  anySince(last: MarkedPulse | undefined): last is MarkedPulse {
    return last !== undefined && this.count > last.mark;
  }

  /** Takes the pulse, with the growth since `last` if all of that is this process's own. */
  async pulseAfter(last: MarkedPulse | undefined): Promise<{ pulse?: MarkedPulse; growth?: Growth }> {
    // Read first: within a revision, a row that was there before the pulse is one that the pulse counts.
    const own = this.anySince(last) ? await this.read(last.mark) : undefined;
    const pulse = await this.database.pulse();
    if (!pulse) return {};
    const isAll =
      own && pulse.revision === last!.revision && pulse.journalLength === last!.journalLength + own.rows.length;
    return { pulse: { ...pulse, mark: this.count }, growth: isAll ? own : undefined };
  }

  /** Undefined unless all the rows from `mark` on are committed. */
  private async read(mark: number): Promise<Growth | undefined> {
    if (this.count - mark > CAPACITY) return undefined;
    const rows = Array.from({ length: this.count - mark }, (_, i) => this.rows[(mark + i) % CAPACITY]);
    const ids = rows.map(row => row.id);
    const changes = await readChanges(this.database, ids);
    return changes && { rows, changes };
  }
}
