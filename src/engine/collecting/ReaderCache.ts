/** Keeps what was worked out from an immutable reader for as long as the reader lives. */
export class ReaderCache<Reader extends object, Value> {
  private readonly byReader = new WeakMap<Reader, Map<string, Value>>();

  /** `capacity` is per reader; the oldest entry goes first. */
  constructor(private readonly capacity = 1) {}

  get(reader: Reader, key: string, compute: () => Value): Value {
    let values = this.byReader.get(reader);
    if (values === undefined) this.byReader.set(reader, (values = new Map<string, Value>()));
    let value = values.get(key);
    if (value !== undefined) return value;
    value = compute();
    if (values.size >= this.capacity) values.delete(values.keys().next().value!);
    values.set(key, value);
    return value;
  }
}
