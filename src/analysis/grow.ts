type Growable = Uint8Array | Int32Array | Float64Array;

/** Returns `array` when it holds `length` items; else a copy that does, at least twice as long. */
export function grow<T extends Growable>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}
