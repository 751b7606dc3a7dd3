import { setTimeout } from 'node:timers/promises';
import { errors } from '../../errors.js';
import { commitOf, isEngineBlob } from '../blobNames.js';
import type { Folder } from './Folder.js';

/** Holds the id of the folder's index. It settles which of several first writers has made the head. */
const MARKER = 'searchable.index';
const SUFFIX = '.head';
/** A listing can miss a file that is being renamed. */
const LISTINGS = 5;

/**
 * The head is an empty file that is named after the current manifest. Renaming it is a compare-and-swap, since it
 * fails when the old name is gone; so there is no lock to go stale.
 */
export class FileHead {
  constructor(private readonly folder: Folder) {}

  async read(): Promise<string | undefined> {
    for (let listing = 1; ; listing++) {
      const index = (await this.folder.read(MARKER))?.toString();
      const names = await this.folder.list();
      if (index === undefined && !names.some(isEngineBlob)) return undefined;
      const [newest] = headsAmong(names)
        .filter(head => head.index === index)
        .sort((a, b) => b.generation - a.generation);
      if (newest) return newest.manifest;
      if (listing === LISTINGS) {
        throw errors.corrupt(MARKER, index === undefined ? 'is missing' : `names no ${SUFFIX} file that exists`);
      }
      await setTimeout(listing);
    }
  }

  async swap(expected: string | undefined, next: string): Promise<boolean> {
    const { folder } = this;
    if (expected !== undefined) return folder.rename(expected + SUFFIX, next + SUFFIX);
    const { index } = commitOf(next)!;
    await folder.write(next + SUFFIX, new Uint8Array(0));
    const won = folder.writeOnce(MARKER, index) === index;
    await (won ? folder.sync() : folder.delete([next + SUFFIX]));
    return won;
  }

  /** The heads of first writers that lost, and were killed before they could tidy up. */
  async strays(names: readonly string[]): Promise<string[]> {
    const heads = headsAmong(names);
    const index = heads.length > 1 ? (await this.folder.read(MARKER))?.toString() : undefined;
    if (index === undefined) return [];
    return heads.filter(head => head.index !== index && head.generation === 0).map(head => head.manifest + SUFFIX);
  }
}

function headsAmong(names: readonly string[]) {
  return names.flatMap(name => {
    const manifest = name.slice(0, -SUFFIX.length);
    return name.endsWith(SUFFIX) && isEngineBlob(manifest) ? [{ manifest, ...commitOf(manifest)! }] : [];
  });
}
