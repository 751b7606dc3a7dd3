/** A binary heap of items that only ever move later. */
export class Heap<Item> {
  readonly items: Item[] = [];

  constructor(
    items: readonly Item[],
    private readonly isBefore: (a: Item, b: Item) => boolean,
  ) {
    const heap = this.items;
    for (const item of items) {
      let at = heap.length;
      for (; at > 0 && isBefore(item, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
      heap[at] = item;
    }
  }

  get top(): Item {
    return this.items[0];
  }

  /** Restores the order after the top has moved. */
  settle(): void {
    const { items, isBefore } = this;
    const [item] = items;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = child * 2 + 1) {
      if (child + 1 < items.length && isBefore(items[child + 1], items[child])) child++;
      if (!isBefore(items[child], item)) break;
      items[at] = items[child];
    }
    items[at] = item;
  }
}
