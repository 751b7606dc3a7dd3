import { grow } from '../../analysis/grow.js';
import { lowestBit, type BitSet } from '../BitSet.js';

let docBuffer: Int32Array = new Int32Array(16);

/** A set's members. The next call overwrites the list. */
export function listDocs({ words }: BitSet): Int32Array {
  let at = 0;
  for (let index = 0; index < words.length; index++) {
    if (at + 32 > docBuffer.length) docBuffer = grow(docBuffer, at + 32);
    const list = docBuffer;
    for (let word = words[index]; word !== 0; word &= (word - 1) | 0) list[at++] = (index << 5) | lowestBit(word);
  }
  return docBuffer.subarray(0, at);
}
