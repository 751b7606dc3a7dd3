import { grow } from '../../analysis/grow.js';
import { MAX_CODE_POINT } from '../../query/regexp.js';
import type { Deadline } from '../matching/Deadline.js';
import type { TermCursor } from '../reader.js';
import type { Automaton } from './Automaton.js';

/** Further characters of a target seldom rule out another term. */
const MAX_LOOKAHEAD = 3;
const MAX_BYTES_PER_CODE = 4;

/**
 * Stops `cursor` on each term that `automaton` accepts, and calls `visit` with its length in characters. From a term
 * that is refused it leaps to the lowest prefix that the automaton can still go on from.
 */
export function walkDictionary(
  cursor: TermCursor,
  automaton: Automaton,
  deadline: Deadline,
  visit: (length: number) => void,
): void {
  /** The bytes that the automaton has read, and then those of the place to leap to. */
  let path: Uint8Array = new Uint8Array(64);
  /** Where each character of the path starts. */
  const offsets = [0];
  const codes: number[] = [];
  let depth = 0;

  for (let found = cursor.next(); found;) {
    deadline.tick();
    const { bytes, length } = cursor;
    if (length + MAX_BYTES_PER_CODE > path.length) path = grow(path, length + MAX_BYTES_PER_CODE);
    let at = 0;
    for (const end = Math.min(length, offsets[depth]); at < end && bytes[at] === path[at];) at++;
    while (offsets[depth] > at) depth--;

    let refused = -1;
    for (at = offsets[depth]; at < length; offsets[++depth] = at) {
      let code = (path[at] = bytes[at++]);
      if (code >= 0x80) {
        let trailing = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
        for (code &= 0x3f >> trailing; trailing > 0; trailing--) code = (code << 6) | ((path[at] = bytes[at++]) & 0x3f);
      }
      if (!automaton.step(depth, (codes[depth] = code))) {
        refused = code;
        break;
      }
    }
    if (refused < 0) {
      if (automaton.accepts(depth)) visit(depth);
      found = cursor.next();
      continue;
    }

    let code = refused < MAX_CODE_POINT ? automaton.nextCode(depth, refused + 1) : -1;
    while (code < 0) {
      if (--depth < 0) return;
      code = codes[depth] < MAX_CODE_POINT ? automaton.nextCode(depth, codes[depth] + 1) : -1;
    }
    path = grow(path, offsets[depth] + (MAX_LOOKAHEAD + 1) * MAX_BYTES_PER_CODE);
    let end = writeCode(path, offsets[depth], code);
    // The more of the lowest accepted term the target spells out, the fewer leaps there are.
    for (let ahead = depth; ahead < depth + MAX_LOOKAHEAD && automaton.step(ahead, code);) {
      if (automaton.accepts(++ahead) || (code = automaton.nextCode(ahead, 0)) <= 0) break;
      end = writeCode(path, end, code);
    }
    found = cursor.seek(path, end);
  }
}

/** Writes a code point as UTF-8, and returns where it ends. */
function writeCode(bytes: Uint8Array, at: number, code: number): number {
  const trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at++] = trailing === 0 ? code : (0xff80 >> trailing) | (code >> (6 * trailing));
  for (let shift = 6 * (trailing - 1); shift >= 0; shift -= 6) bytes[at++] = 0x80 | ((code >> shift) & 0x3f);
  return at;
}
