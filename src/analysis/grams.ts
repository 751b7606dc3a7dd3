import { nextOffset } from './unicode/characterKinds.js';

/** Sizes in code points. Without a side, grams start at every character. */
export interface GramShape {
  readonly min: number;
  readonly max: number;
  readonly side?: 'front' | 'back';
}

/**
 * Visits the grams of a text by rising start, with the number of the gram's start among all starts. A text too short
 * for any gram is its own. A query needs only its longest grams: they imply the others.
 */
export function forEachGram(
  text: string,
  { min, max, side }: GramShape,
  longestOnly: boolean,
  visit: (start: number, end: number, place: number) => void,
): void {
  const bounds = new Int32Array(text.length + 1);
  let length = 0;
  for (let at = 0; at < text.length;) bounds[++length] = at = nextOffset(text, at);
  if (length === 0) return;

  const longest = Math.min(max, length);
  const shortest = longestOnly ? longest : Math.min(min, length);
  if (side === 'back') {
    for (let size = longest; size >= shortest; size--) visit(bounds[length - size], text.length, 0);
    return;
  }
  for (let from = 0; from <= (side === 'front' ? 0 : length - shortest); from++) {
    for (let size = shortest; size <= longest && from + size <= length; size++) {
      visit(bounds[from], bounds[from + size], from);
    }
  }
}
