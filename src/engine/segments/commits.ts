import { errors } from '../../errors.js';
import { hasSeal, newBlobName, type CommitId } from '../../storage/blobNames.js';
import type { BlobStore } from '../../storage/Storage.js';
import { BitSet } from '../BitSet.js';
import { bodyOf } from '../codec/blob.js';
import { BlobWriter } from '../codec/BlobWriter.js';
import { readBytes, type ByteSource } from '../codec/ByteSource.js';
import type { ByteWriter } from '../codec/ByteWriter.js';
import { isFileSource, type FileSource } from '../codec/FileSource.js';
import { openBlob, readBlob } from '../codec/openBlob.js';
import { runAtOnce } from '../merging/slices.js';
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

export interface Manifest {
  readonly fields: Commit['fields'];
  readonly segments: { readonly blob: string; readonly deleted?: string }[];
}

/** Writes what `previous` does not hold already, then the manifest. Publishing its name is up to the caller. */
export async function writeCommit(
  blobs: BlobStore,
  id: CommitId,
  { snapshot, fields }: Pick<Commit, 'snapshot' | 'fields'>,
  previous?: Pick<Commit, 'blobNames'>,
): Promise<Commit> {
  const blobNames = new Map<Segment | BitSet, string>();
  const written: string[] = [];
  const write = async (kind: string, source: ByteSource) => {
    const name = newBlobName(id, kind, source.seal);
    written.push(name);
    if (isFileSource(source)) await moveFile(source, blobs, name);
    else await blobs.write(name, readBytes(source, { offset: 0, length: source.size }));
    return name;
  };
  const keep = async (part: Segment | BitSet) => {
    const name =
      previous?.blobNames.get(part) ??
      (await (part instanceof Segment ? write('segment', part.source) : write('deleted', encodeDeleted(part))));
    blobNames.set(part, name);
    return name;
  };

  try {
    const manifest: Manifest = { fields, segments: [] };
    for (const { reader, deleted } of snapshot) {
      manifest.segments.push({ blob: await keep(reader), deleted: deleted && (await keep(deleted)) });
    }
    const encoded = encode(out => out.append(Buffer.from(JSON.stringify(manifest))));
    return { manifest: await write('manifest', encoded), snapshot, fields, blobNames };
  } catch (error) {
    // Attempts on a full disk must not pile up. What cannot be deleted now, the next commit clears away.
    await blobs.delete(written).catch(() => undefined);
    throw error;
  }
}

/** Reads only the blobs that `previous` does not hold already. */
export async function readCommit(blobs: BlobStore, manifest: string, previous?: Commit): Promise<Commit> {
  const known = new Map([...(previous?.blobNames ?? [])].map(([part, name]) => [name, part]));
  const blobNames = new Map<Segment | BitSet, string>();
  const load = async <Part extends Segment | BitSet>(name: string, read: typeof readDeleted | typeof openSegment) => {
    const part = known.get(name) ?? (await read(blobs, name));
    blobNames.set(part, name);
    return part as Part;
  };

  const { fields, segments } = await readManifest(blobs, manifest);
  const snapshot: LiveSegment<Segment>[] = [];
  try {
    for (const { blob, deleted } of segments) {
      const reader = await load<Segment>(blob, openSegment);
      snapshot.push(new LiveSegment(reader, deleted ? await load<BitSet>(deleted, readDeleted) : undefined));
    }
  } catch (error) {
    for (const [part, name] of blobNames) if (part instanceof Segment && !known.has(name)) closeSource(part.source);
    throw error;
  }
  return { manifest, snapshot, fields, blobNames };
}

/** The names of all the blobs that a commit needs. */
export function blobsOf(commit: Commit): Set<string> {
  return new Set([commit.manifest, ...commit.blobNames.values()]);
}

export async function readManifest(blobs: BlobStore, name: string): Promise<Manifest> {
  const source = checkSeal(name, await readBlob(blobs, name));
  return JSON.parse(Buffer.from(readBytes(source, bodyOf(source))).toString()) as Manifest;
}

export async function openSegment(blobs: BlobStore, name: string): Promise<Segment> {
  const source = await openBlob(blobs, name);
  try {
    return new Segment(checkSeal(name, source));
  } catch (error) {
    closeSource(source);
    throw error;
  }
}

export async function readDeleted(blobs: BlobStore, name: string): Promise<BitSet> {
  const source = checkSeal(name, await readBlob(blobs, name));
  const { offset, length } = bodyOf(source);
  const words = new Int32Array(length / 4);
  for (let i = 0; i < words.length; i++) words[i] = source.view.getInt32(offset + i * 4, true);
  return new BitSet(words);
}

/** Frees the file, if there is one, of a segment that nothing will read again. */
export function closeSource(source: ByteSource): void {
  if (!isFileSource(source)) return;
  source.file.close();
  source.evict();
}

/** A blob can be whole and yet be another one. */
function checkSeal<Source extends ByteSource>(name: string, source: Source): Source {
  if (!hasSeal(name, source.seal)) throw errors.corrupt(name, 'has the content of another blob');
  return source;
}

/** Copies a scratch file to a blob, and reads from the blob from then on. */
async function moveFile(source: FileSource, blobs: BlobStore, name: string): Promise<void> {
  const release = source.file.descriptor.hold();
  await blobs.files!.copy(source.file, name).finally(release);
  const file = blobs.files!.open(name);
  // A writer that won the race for this generation may have cleared it away already.
  if (file === undefined) return;
  source.file.close();
  source.file = file;
  source.name = name;
}

function encodeDeleted({ words }: BitSet): ByteSource {
  return encode(out => words.forEach(word => out.uint32(word)));
}

function encode(writeBody: (out: ByteWriter) => void): ByteSource {
  const blob = new BlobWriter();
  writeBody(blob.out);
  return runAtOnce(blob.finish());
}
