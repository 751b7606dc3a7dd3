/**
 * A storage that fails at one step, and can die there. Dying loses whatever was not yet promised to be durable: a
 * write is torn, zeroed or lost, a swap may or may not have happened, and deleted blobs may come back.
 */
export class HostileStorage {
  location = 'hostile';
  stored = new Map();
  head = undefined;
  steps = 0;
  #deleted = new Map();
  #fault = undefined;
  #dead = false;
  #random;

  constructor(random) {
    this.#random = random;
  }

  blobs = {
    write: (name, bytes) =>
      this.#step(
        () => void this.stored.set(name, bytes),
        () => {
          const kept = bytes.slice(0, this.#random.int(bytes.length + 1));
          const torn = this.#random.pick([undefined, kept, Buffer.concat([kept], bytes.length)]);
          if (torn) this.stored.set(name, torn);
        },
      ),
    read: name => this.#step(() => this.stored.get(name)),
    list: () => this.#step(() => [...this.stored.keys()]),
    delete: names =>
      this.#step(
        () => this.#delete(names),
        () => this.#delete(names.filter(() => this.#random.chance(0.5))),
      ),
  };

  readHead = () => this.#step(() => this.head);

  swapHead = (expected, next) => {
    const swap = () => this.head === expected && Boolean((this.head = next));
    return this.#step(swap, () => this.#random.chance(0.5) && swap());
  };

  fork = () => this;
  close = () => undefined;

  /** The step that many from now fails; with `fatal`, so do all after it. */
  failIn(steps, fatal) {
    this.#fault = { step: this.steps + steps, fatal };
  }

  /** Returns whether the fault was reached. */
  recover() {
    const reached = this.steps > this.#fault.step;
    if (this.#dead)
      for (const [name, bytes] of this.#deleted) if (this.#random.chance(0.3)) this.stored.set(name, bytes);
    this.#fault = undefined;
    this.#dead = false;
    return reached;
  }

  #delete(names) {
    for (const name of names.filter(name => this.stored.has(name))) {
      this.#deleted.set(name, this.stored.get(name));
      this.stored.delete(name);
    }
  }

  async #step(work, partly = () => undefined) {
    if (this.#dead) throw new Error('The storage is down');
    if (this.steps++ !== this.#fault?.step) return work();
    partly();
    this.#dead = this.#fault.fatal;
    throw new Error('The storage has failed');
  }
}
