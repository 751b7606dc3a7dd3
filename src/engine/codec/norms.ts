/* A field's length in one byte: exact below 128, then in steps of an eighth of a power of two, rounded down. */
const EXACT = 128;

export function encodeLength(length: number): number {
  if (length < EXACT) return length;
  const shift = 28 - Math.clz32(length);
  return Math.min(255, EXACT + (shift - 4) * 8 + ((length >>> shift) & 7));
}

/** The length that each norm stands for. */
export const NORM_LENGTHS = Int32Array.from({ length: 256 }, (_, norm) =>
  norm < EXACT ? norm : (8 + (norm & 7)) << (4 + ((norm - EXACT) >>> 3)),
);
