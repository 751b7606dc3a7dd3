import { errors, hasCode, messageOf, SearchError } from '../../errors.js';
import type { BlobStore, Storage } from '../../storage/Storage.js';
import { manifestOf } from '../CommitLog.js';
import { CursorQueue } from '../merging/CursorQueue.js';
import { runInSlices, type Work } from '../merging/slices.js';
import { closeSource, openSegment, readDeleted, readManifest } from '../segments/commits.js';
import { LiveSegment } from '../segments/LiveSegment.js';
import type { Segment } from '../segments/Segment.js';
import type { Snapshot } from '../segments/Snapshot.js';
import { checkSegment } from './checkSegment.js';

const NO_COMMIT = 'Nothing is committed in this storage. Is it the right one?';

/** What `check` found in a storage's last commit. The figures count the parts that are whole. */
export interface IndexReport {
  /** Whether there are no problems. */
  ok: boolean;
  documents: number;
  /** Deleted documents that still take room. */
  deleted: number;
  segments: number;
  /** The size of the segments. */
  bytes: number;
  /** One for each damaged blob. */
  problems: { blob: string; message: string }[];
}

/** Verifies the last commit from what the storage holds now; nothing that was read before is trusted. */
export async function checkIndex(storage: Storage, mayBeNew: boolean): Promise<IndexReport> {
  for (;;) {
    const check = new Check(storage.blobs);
    const head = await check.attempt('head', () => storage.readHead());
    const report = await check.run(manifestOf(head));
    if (report.ok && manifestOf(head) === undefined && !mayBeNew) {
      return { ...report, ok: false, problems: [{ blob: 'head', message: NO_COMMIT }] };
    }
    // A newer commit may have cleared away the blobs while they were being read.
    if (report.ok || head === undefined || (await storage.readHead()) === head) return report;
  }
}

class Check {
  private readonly problems: IndexReport['problems'] = [];
  private readonly opened: Segment[] = [];

  constructor(private readonly blobs: BlobStore) {}

  async run(manifest: string | undefined): Promise<IndexReport> {
    try {
      const whole = manifest === undefined ? [] : await this.checkCommit(manifest);
      const sum = (of: (segment: Snapshot[number]) => number) => whole.reduce((total, one) => total + of(one), 0);
      return {
        ok: this.problems.length === 0,
        documents: sum(({ liveCount }) => liveCount),
        deleted: sum(({ reader, liveCount }) => reader.size - liveCount),
        segments: whole.length,
        bytes: sum(({ reader }) => reader.source.size),
        problems: this.problems,
      };
    } finally {
      for (const { source } of this.opened) closeSource(source);
    }
  }

  /** Notes damage. A storage that fails, or a newer format, is no finding about the index, and throws. */
  async attempt<Result>(blob: string, work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof SearchError && !hasCode(error, 'CORRUPT_INDEX')) throw error;
      const damage =
        error instanceof SearchError ? error : errors.corrupt(blob, `cannot be read (${messageOf(error)})`);
      this.problems.push({ blob: damage.blob ?? blob, message: damage.message });
      return undefined;
    }
  }

  private async checkCommit(name: string): Promise<Snapshot> {
    const manifest = await this.attempt(name, () => readManifest(this.blobs, name));
    const entries = manifest?.segments ?? [];
    // All are opened before the slow part, while a writer is least likely to have replaced them.
    const parts = [];
    for (const entry of entries) {
      const reader = await this.attempt(entry.blob, () => openSegment(this.blobs, entry.blob));
      if (reader) this.opened.push(reader);
      const { deleted: bits } = entry;
      const deleted = bits === undefined ? undefined : await this.attempt(bits, () => readDeleted(this.blobs, bits));
      if (reader) parts.push({ ...entry, segment: new LiveSegment(reader, deleted), complete: !bits || !!deleted });
    }

    const whole: LiveSegment<Segment>[] = [];
    for (const { blob, segment, complete } of parts) {
      await this.attempt(blob, async () => {
        await runInSlices(checkSegment(blob, segment.reader));
        if (complete) whole.push(segment);
      });
    }
    await this.attempt(name, () => runInSlices(checkKeys(name, whole)));
    return whole;
  }
}

function* checkKeys(manifest: string, snapshot: Snapshot): Work<void> {
  const queue = new CursorQueue(snapshot.map(segment => ({ segment, cursor: segment.reader.keys() })));
  for (let work = 1; queue.next(); work++) {
    const live = queue.current.filter(({ segment, cursor }) => segment.isLive(cursor.ordinal));
    if (live.length > 1) throw errors.corrupt(manifest, `has the key ${JSON.stringify(live[0].cursor.text())} twice`);
    if (work % 2048 === 0) yield;
  }
}
