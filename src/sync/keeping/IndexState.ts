import type { IndexView, SavedIndex } from '../../backends/SearchBackend.js';
import type { Published } from '../registry/Registry.js';

/** A published checkpoint, opened. */
export interface Checkpoint extends Published {
  readonly saved: SavedIndex;
  readonly covered: ReadonlySet<string>;
}

/** A view, and the journal rows that it includes. */
export interface Replayed {
  readonly view: IndexView;
  readonly applied: ReadonlySet<string>;
}

/** A checkpoint with more of the journal applied to it. */
export interface IndexState extends Replayed {
  readonly checkpoint: Checkpoint;
}

export function stateOf(checkpoint: Checkpoint): IndexState {
  return { checkpoint, view: checkpoint.saved.view, applied: checkpoint.covered };
}

/**
 * Whether a state holds only what a journal with these rows holds. A row can leave the journal by a checkpoint that
 * covers it; any other that is gone was rolled back, or is newer than the reader's snapshot.
 */
export function isWithin(state: Replayed, covered: ReadonlySet<string>, journal: ReadonlySet<string>): boolean {
  for (const id of state.applied) if (!journal.has(id) && !covered.has(id)) return false;
  return true;
}

export function unapplied(state: Replayed, journal: ReadonlySet<string>): string[] {
  return [...journal].filter(id => !state.applied.has(id));
}
