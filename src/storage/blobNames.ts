import { randomBytes } from 'node:crypto';

/** The commit that a blob is written for: generation `generation` of the index with the random id `index`. */
export interface CommitId {
  readonly index: string;
  readonly generation: number;
}

const BLOB_NAME = /^([0-9a-f]{16})-(\d+)-[0-9a-f]{16}\.[a-z]+$/;

export function randomId(): string {
  return randomBytes(8).toString('hex');
}

/** A name that no other writer will choose. It holds the commit, and the 32-bit `seal` that stands for the content. */
export function newBlobName({ index, generation }: CommitId, kind: string, seal = 0): string {
  return `${index}-${generation}-${randomId().slice(8)}${toHex(seal)}.${kind}`;
}

export function hasSeal(name: string, seal: number): boolean {
  return name.includes(`${toHex(seal)}.`);
}

function toHex(word: number): string {
  return word.toString(16).padStart(8, '0');
}

/** Returns undefined for a name that this package did not make. */
export function commitOf(name: string): CommitId | undefined {
  const match = BLOB_NAME.exec(name);
  return match ? { index: match[1], generation: Number(match[2]) } : undefined;
}

/** Whether the embedded engine could have made this name. No other file is ever deleted. */
export function isEngineBlob(name: string): boolean {
  return BLOB_NAME.test(name) && /\.(segment|deleted|manifest)$/.test(name);
}

/**
 * The blobs of `current`'s index that nothing can refer to again. Those of a later generation stay: a writer may be
 * about to publish them. A writer of this or an earlier generation can only lose its swap.
 */
export function obsoleteBlobs(names: readonly string[], current: CommitId, inUse: ReadonlySet<string>): string[] {
  return names.filter(name => {
    const commit = commitOf(name);
    return commit?.index === current.index && commit.generation <= current.generation && !inUse.has(name);
  });
}
