import type { TokenBuffer } from '../../TokenBuffer.js';
import { TermBytes } from '../../Vocabulary.js';

const APOSTROPHE = 0x27;
const LOWER_CASE_S = 0x73;
const MIN_PART_LENGTH = 3;

let joined = new TermBytes(256);

/** Adds the alternatives to a term with apostrophes: O'Reilly's is also OReillys, Reilly, O'Reilly and OReilly. */
export function addApostropheParts(tokens: TokenBuffer, term: number, position: number, start: number, end: number) {
  const { vocabulary, count } = tokens;
  const { bytes, offsets } = vocabulary;
  const [first, last] = [offsets[term], offsets[term + 1] - 1];
  if (last - first >= joined.capacity) joined = new TermBytes(last - first + 1);
  const add = (from: number, to: number) => {
    if (from === to) return;
    const form = vocabulary.internBytes(joined, from, to - from);
    for (let i = count; i < tokens.count; i++) if (tokens.terms[i] === form) return;
    tokens.add(form, position, start, end);
  };

  /** Where each part ends in `joined`. */
  const ends: number[] = [];
  let length = 0;
  for (let at = first; at <= last; at++) {
    if (bytes[at] === APOSTROPHE) ends.push(length);
    else joined.bytes[length++] = bytes[at];
  }
  ends.push(length);
  add(0, length);
  for (let part = 0, from = 0; part < ends.length; from = ends[part++]) {
    if (unitsIn(joined.bytes, from, ends[part]) >= MIN_PART_LENGTH) add(from, ends[part]);
  }
  if (ends.length > 2 && bytes[last - 1] === APOSTROPHE && (bytes[last] | 0x20) === LOWER_CASE_S) {
    tokens.add(vocabulary.intern(vocabulary.text(term).slice(0, -2)), position, start, end);
    add(0, length - 1);
  }
}

/** The length of some UTF-8 as a string. */
function unitsIn(bytes: Uint8Array, from: number, to: number): number {
  let units = 0;
  for (let at = from; at < to; at++) units += bytes[at] >= 0xf0 ? 2 : Number((bytes[at] & 0xc0) !== 0x80);
  return units;
}
