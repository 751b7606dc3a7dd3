import type { IndexView } from '../backends/SearchBackend.js';
import type { RowReader } from './indexing/RowReader.js';

/** Document keys. */
export interface Differences {
  /** Rows that should have a document and have none. */
  readonly missing: string[];
  /** Rows whose document is not what they give now. */
  readonly stale: string[];
  /** Documents whose row is gone, or should have none. */
  readonly orphaned: string[];
}

/** Compares a whole index with its rows, a batch at a time. `checkSignal` throws to stop it. */
export async function compareAll(view: IndexView, rows: RowReader, checkSignal: () => void): Promise<Differences> {
  const differences: Differences = { missing: [], stale: [], orphaned: [] };
  for await (const keys of rows.keys()) {
    checkSignal();
    await compareSome(view, rows, keys, differences);
  }
  const known = new Set(differences.orphaned);
  for await (const keys of view.keys()) {
    checkSignal();
    const existing = new Set(await rows.existing(keys));
    differences.orphaned.push(...keys.filter(key => !existing.has(key) && !known.has(key)));
  }
  return differences;
}

/** Compares one batch of keys, and adds what differs to `into`. */
export async function compareSome(
  view: IndexView,
  rows: RowReader,
  keys: readonly string[],
  into: Differences,
): Promise<void> {
  const { documents, absent } = await rows.read(keys);
  const notes = await view.notes([...documents.map(document => document.key), ...absent]);
  documents.forEach(({ key, note }, i) => {
    if (notes[i] !== note) (notes[i] === undefined ? into.missing : into.stale).push(key);
  });
  into.orphaned.push(...absent.filter((_, i) => notes[documents.length + i] !== undefined));
}
