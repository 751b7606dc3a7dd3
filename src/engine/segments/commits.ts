import { newBlobName, type CommitId } from '../../storage/blobNames.js';
import type { BlobStore } from '../../storage/Storage.js';
import { BitSet } from '../BitSet.js';
import { bodyOf, finishBlob, openBlob, startBlob } from '../codec/blob.js';
import { readBytes, type ByteSource } from '../codec/ByteSource.js';
import { LiveSegment } from './LiveSegment.js';
import { Segment } from './Segment.js';
import type { Snapshot } from './Snapshot.js';

/** A snapshot that is in storage. */
export interface Commit {
  readonly manifest: string;
  readonly snapshot: Snapshot;
  /** The signatures of the fields that it was written with. */
  readonly fields: Readonly<Record<string, string>>;
  /** The blob that holds each segment and each set of deleted documents. */
  readonly blobNames: ReadonlyMap<Segment | BitSet, string>;
}

interface Manifest {
  readonly fields: Commit['fields'];
  readonly segments: { readonly blob: string; readonly deleted?: string }[];
}

/** Writes what `previous` does not hold already, then the manifest. Publishing its name is up to the caller. */
export async function writeCommit(
  blobs: BlobStore,
  id: CommitId,
  { snapshot, fields }: Pick<Commit, 'snapshot' | 'fields'>,
  previous?: Commit,
): Promise<Commit> {
  const blobNames = new Map<Segment | BitSet, string>();
  const write = async (kind: string, source: ByteSource) => {
    const name = newBlobName(id, kind);
    await blobs.write(name, readBytes(source, { offset: 0, length: source.size }));
    return name;
  };
  const keep = async (part: Segment | BitSet) => {
    const name =
      previous?.blobNames.get(part) ??
      (await (part instanceof Segment ? write('segment', part.source) : write('deleted', encodeDeleted(part))));
    blobNames.set(part, name);
    return name;
  };

  const manifest: Manifest = { fields, segments: [] };
  for (const { reader, deleted } of snapshot) {
    manifest.segments.push({ blob: await keep(reader), deleted: deleted && (await keep(deleted)) });
  }
  const out = startBlob();
  out.append(Buffer.from(JSON.stringify(manifest)));
  return { manifest: await write('manifest', finishBlob(out)), snapshot, fields, blobNames };
}

/** Reads only the blobs that `previous` does not hold already. */
export async function readCommit(blobs: BlobStore, manifest: string, previous?: Commit): Promise<Commit> {
  const known = new Map([...(previous?.blobNames ?? [])].map(([part, name]) => [name, part]));
  const blobNames = new Map<Segment | BitSet, string>();
  const open = async (name: string) => openBlob(name, await blobs.read(name));
  const load = async <Part extends Segment | BitSet>(name: string, decode: (source: ByteSource) => Part) => {
    const part = (known.get(name) as Part | undefined) ?? decode(await open(name));
    blobNames.set(part, name);
    return part;
  };

  const source = await open(manifest);
  const { fields, segments } = JSON.parse(Buffer.from(readBytes(source, bodyOf(source))).toString()) as Manifest;
  const snapshot: LiveSegment<Segment>[] = [];
  for (const entry of segments) {
    const reader = await load(entry.blob, bytes => new Segment(bytes));
    snapshot.push(new LiveSegment(reader, entry.deleted ? await load(entry.deleted, decodeDeleted) : undefined));
  }
  return { manifest, snapshot, fields, blobNames };
}

/** The names of all the blobs that a commit needs. */
export function blobsOf(commit: Commit): Set<string> {
  return new Set([commit.manifest, ...commit.blobNames.values()]);
}

function encodeDeleted({ words }: BitSet): ByteSource {
  const out = startBlob();
  for (const word of words) out.uint32(word);
  return finishBlob(out);
}

function decodeDeleted(source: ByteSource): BitSet {
  const { offset, length } = bodyOf(source);
  const { view, start } = source.read(offset, length);
  return new BitSet(Int32Array.from({ length: length / 4 }, (_, i) => view.getInt32(offset - start + i * 4, true)));
}
