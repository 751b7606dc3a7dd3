/** Counts the distinct items in a sliding window. */
export class Tally<Item> {
  private readonly counts = new Map<Item, number>();

  get size(): number {
    return this.counts.size;
  }

  add(item: Item): void {
    this.counts.set(item, (this.counts.get(item) ?? 0) + 1);
  }

  remove(item: Item): void {
    const count = this.counts.get(item)! - 1;
    if (count === 0) this.counts.delete(item);
    else this.counts.set(item, count);
  }
}
