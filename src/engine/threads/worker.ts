import { parentPort, workerData } from 'node:worker_threads';
import { SearchError } from '../../errors.js';
import { readFully, type ReadableFile } from '../../storage/files/OpenFile.js';
import { PageCache } from '../../storage/files/PageCache.js';
import { BitSet } from '../BitSet.js';
import { MemorySource } from '../codec/ByteSource.js';
import { FileSource } from '../codec/FileSource.js';
import { IndexSchema } from '../IndexSchema.js';
import { search, searchJointly, type IndexSearchResult } from '../search.js';
import { LiveSegment } from '../segments/LiveSegment.js';
import { Segment } from '../segments/Segment.js';
import type { SearchReply, SearchRequest, SharedSegment, WorkerSettings } from './messages.js';
import { SegmentSlice } from './SegmentSlice.js';

/* A search thread. Any error but a SearchError ends it, and the main thread then searches by itself. */

interface Opened {
  readonly deletedId: number | undefined;
  readonly whole: LiveSegment<Segment>;
  readonly slice: SegmentSlice;
}

const settings = workerData as WorkerSettings;
const schema = IndexSchema.define(settings.owner, settings.schema);
const cache = new PageCache(settings.cacheSize);
/** The segments of the last request, by id. */
let opened = new Map<number, Opened>();

parentPort!.on('message', (request: SearchRequest) => parentPort!.postMessage(replyTo(request)));

function replyTo(request: SearchRequest): SearchReply {
  try {
    return { result: run(request) };
  } catch (error) {
    if (!(error instanceof SearchError)) throw error;
    const facts = Object.entries(error).filter(([name]) => name !== 'name' && name !== 'code');
    return { code: error.code, message: error.message, details: Object.fromEntries(facts) };
  }
}

function run({ segments, query, options, sliced, deadline, cancelled }: SearchRequest): IndexSearchResult {
  opened = new Map(segments.map(shared => [shared.id, open(shared, opened.get(shared.id))]));
  const signal = cancelled && {
    get aborted() {
      return Atomics.load(cancelled, 0) !== 0;
    },
  };
  const timeout = deadline === undefined ? undefined : Math.max(0, deadline - Date.now());
  const limited = { ...options, timeout, signal: signal as AbortSignal | undefined };
  const parts = [...opened.values()].map(part => (sliced ? part.slice : part.whole));
  if (!sliced) return search(schema, parts, query, limited);
  // Any restriction makes the total a count of matches. Without one, it may come from the whole segment's statistics.
  return searchJointly([{ schema, segments: parts, restriction: { except: [] } }], query, limited);
}

function open({ content, deleted }: SharedSegment, known: Opened | undefined): Opened {
  const reader =
    known?.whole.reader ??
    new Segment('name' in content ? new FileSource(content.name, fileOf(content), cache) : new MemorySource(content));
  // A commit moves a segment from its scratch file to its blob.
  if ('name' in content) Object.assign(reader.source, { name: content.name, file: fileOf(content) });
  if (known && known.deletedId === deleted?.id) return known;
  const whole = new LiveSegment(reader, deleted && new BitSet(deleted.words));
  return { deletedId: deleted?.id, whole, slice: new SegmentSlice(whole, settings.slice, settings.slices) };
}

function fileOf({ descriptor, size }: { descriptor: number; size: number }): ReadableFile {
  return { size, read: (into, length, position) => readFully(descriptor, into, length, position) };
}
