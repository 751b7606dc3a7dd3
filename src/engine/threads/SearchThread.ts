import { Worker } from 'node:worker_threads';
import { SearchError } from '../../errors.js';
import type { IndexSearchResult } from '../search.js';
import type { SearchReply, SearchRequest, WorkerSettings } from './messages.js';
import { workerFile } from './workerFile.cjs';

/** An idle thread ends after this long, so that an index that is never closed leaves none behind. */
const IDLE_MS = 30_000;

/** A worker that runs while there is work for it. It keeps the process alive only while a reply is awaited. */
export class SearchThread {
  private worker: Worker | undefined;
  private readonly waiting: { resolve: (result: IndexSearchResult) => void; reject: (error: unknown) => void }[] = [];
  private idle: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly settings: WorkerSettings) {}

  get load(): number {
    return this.waiting.length;
  }

  /** Rejects with a SearchError when the search fails, and with any other when the thread does. */
  run(request: SearchRequest): Promise<IndexSearchResult> {
    return new Promise((resolve, reject) => {
      const worker = (this.worker ??= this.start());
      try {
        worker.postMessage(request);
        this.waiting.push({ resolve, reject });
      } finally {
        this.settle();
      }
    });
  }

  /** Searches that are under way are finished first. */
  close(): void {
    this.closed = true;
    this.settle();
  }

  private start(): Worker {
    // The process's own flags, such as --input-type, may not suit a worker.
    const worker = new Worker(workerFile(), { workerData: this.settings, execArgv: [] });
    const fail = (error: unknown) => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      for (const { reject } of this.waiting.splice(0)) reject(error);
    };
    return worker
      .on('message', (reply: SearchReply) => {
        const caller = this.waiting.shift();
        if ('result' in reply) caller?.resolve(reply.result);
        else caller?.reject(new SearchError(reply.code, reply.message, reply.details));
        this.settle();
      })
      .on('error', fail)
      .on('exit', () => fail(new Error('The search thread has ended')));
  }

  private settle(): void {
    clearTimeout(this.idle);
    if (this.waiting.length > 0) return this.worker?.ref();
    this.worker?.unref();
    if (this.closed) this.stop();
    else this.idle = setTimeout(() => this.stop(), IDLE_MS).unref();
  }

  private stop(): void {
    void this.worker?.terminate();
    this.worker = undefined;
  }
}
