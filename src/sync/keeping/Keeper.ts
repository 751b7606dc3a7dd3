import type { IndexView } from '../../backends/SearchBackend.js';
import type { SearchError } from '../../errors.js';
import type { Pulse } from '../database/Database.js';
import type { IndexTarget } from '../indexing/IndexTarget.js';
import type { Published } from '../registry/Registry.js';
import type { BuildOptions } from './Builder.js';
import type { IndexState } from './IndexState.js';

/** Keeps one shared index in step with the journal, in this process or on a server. It sees committed data only. */
export interface Keeper {
  readonly target: IndexTarget;
  /** The latest state. It may include rows that were committed after its journal was listed. */
  readonly state: IndexState | undefined;
  /** The latest state that is known to hold exactly its journal rows, so that a transaction can build on it. */
  readonly settled?: IndexState;
  /** Whether a checkpoint would publish anything new. */
  readonly isDirty: boolean;
  /** Whether this process has journalled since the last pass, so that asking `viewAt` would be a wasted query. */
  readonly expectsRows?: boolean;

  /** The view, if nothing was journalled since it was made. */
  viewAt(pulse: Pulse | undefined): IndexView | undefined;
  /** Applies all that was committed before the call. Returns undefined when there is no index to apply it to. */
  catchUp(): Promise<IndexView | undefined>;
  /** Builds the index, unless it exists or another process is at it; with `wait`, until it does exist. */
  ensureBuilt(wait: boolean): Promise<void>;
  /** Builds a new index while the old one serves. */
  rebuild(options: BuildOptions): Promise<void>;
  /** Catches up and publishes the result, unless another process is quicker. */
  checkpoint(): Promise<boolean>;
  /** Runs the merges that are due, or all that are possible. The next checkpoint includes the result. */
  compact(fully?: boolean): Promise<void>;
  /** Makes the next pass give up the damaged index, if it is this keeper's. It writes nothing itself. */
  noteDamage(error: SearchError): void;
  isDamaged(published: Published): boolean;
}
