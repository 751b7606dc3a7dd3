/** A small seeded generator, so that a failing case replays from the seed in its test's name. */
export function createRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const float = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (Math.imul(state, 0x2545f491) >>> 0) / 2 ** 32;
  };
  const int = bound => Math.floor(float() * bound);
  return {
    float,
    /** From 0 up to, but not including, `bound`. */
    int,
    chance: probability => float() < probability,
    pick: items => items[int(items.length)],
    /** Early items come far more often, as words do. */
    skewed: items => items[Math.floor(float() ** 3 * items.length)],
    list: (length, make) => Array.from({ length }, (_, index) => make(index)),
  };
}

export const seeds = count => Array.from({ length: count }, (_, seed) => seed);
