/** Consecutive pages of a file, from the offset `start` up to `end`. */
export interface PageRun {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly start: number;
  readonly end: number;
  /** The runs of its file, by their starts. */
  readonly siblings: Map<number, PageRun>;
  /** Set by each read; it spares the run once. */
  used: boolean;
}

/** Bounds the pages that some files keep in memory. An evicted run is never reused, so readers may hold on to it. */
export class PageCache {
  size = 0;
  /** Oldest first. */
  private readonly runs = new Set<PageRun>();
  /** Stands before the oldest. A new iterator would first have to step over every entry that was deleted. */
  private hand: Iterator<PageRun, undefined> | undefined = undefined;

  constructor(readonly capacity: number) {}

  add(run: PageRun): void {
    if (run.bytes.length > this.capacity) return;
    const shorter = run.siblings.get(run.start);
    if (shorter) this.remove(shorter);
    this.size += run.bytes.length;
    while (this.size > this.capacity) {
      const oldest = (this.hand ??= this.runs.values()).next().value!;
      if (oldest.used) {
        oldest.used = false;
        this.runs.delete(oldest);
        this.runs.add(oldest);
      } else {
        this.drop(oldest);
      }
    }
    this.runs.add(run);
    run.siblings.set(run.start, run);
  }

  clear(): void {
    for (const run of this.runs) this.remove(run);
  }

  remove(run: PageRun): void {
    // An iterator that stands still keeps all the set's former tables alive, and the runs in them.
    this.hand = undefined;
    this.drop(run);
  }

  private drop(run: PageRun): void {
    this.runs.delete(run);
    run.siblings.delete(run.start);
    this.size -= run.bytes.length;
  }
}
