import type { TouchedRow } from './describeChanges.js';

/** The owners that pivot rows linked before one entity manager's running upserts. */
export class FormerOwners {
  private unwritten: TouchedRow[] = [];
  private readonly byLink = new Map<string, readonly TouchedRow[]>();

  add(link: string, owners: readonly TouchedRow[]): void {
    this.unwritten.push(...owners);
    this.byLink.set(link, owners);
  }

  /**
   * What to journal when the upsert of `link` has ended. An upsert may change its row's key, so that is all the owners
   * not yet journalled. Its own are repeated: an upsert that ran beside it may have journalled them before the move.
   */
  take(link: string): TouchedRow[] {
    const owners = new Set([...this.unwritten, ...(this.byLink.get(link) ?? [])]);
    this.unwritten = [];
    this.byLink.delete(link);
    return [...owners];
  }
}
