import { isUtf8 } from 'node:buffer';

/*
 * Terms are UTF-8. A lone surrogate is written as the three bytes of its own code, so that every JavaScript string
 * survives the round trip and no two strings share their bytes.
 */

/** The most bytes that one UTF-16 code unit takes. */
export const MAX_BYTES_PER_UNIT = 3;

/** Past this, the runtime's codecs are worth their call. They cannot carry a lone surrogate. */
const MAX_SHORT_BYTES = 1024;
const encoder = new TextEncoder();

/** Writes `text` from `start` to `end` at the head of `bytes`, which must have room. Returns the byte count. */
export function encodeUtf8(text: string, start: number, end: number, bytes: Uint8Array): number {
  if (end - start > MAX_SHORT_BYTES) {
    const part = text.slice(start, end);
    if (part.isWellFormed()) return encoder.encodeInto(part, bytes).written;
  }
  let at = 0;
  for (let i = start; i < end; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) {
      bytes[at++] = unit;
      continue;
    }
    const code = i + 1 < end ? text.codePointAt(i)! : unit;
    if (code < 0x800) {
      bytes[at++] = 0xc0 | (code >> 6);
    } else {
      if (code < 0x10000) {
        bytes[at++] = 0xe0 | (code >> 12);
      } else {
        bytes[at++] = 0xf0 | (code >> 18);
        bytes[at++] = 0x80 | ((code >> 12) & 0x3f);
        i++;
      }
      bytes[at++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[at++] = 0x80 | (code & 0x3f);
  }
  return at;
}

export function toUtf8(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * MAX_BYTES_PER_UNIT);
  return bytes.subarray(0, encodeUtf8(text, 0, text.length, bytes));
}

export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > MAX_SHORT_BYTES) return decodeLong(bytes, start, end);
  let text = '';
  for (let at = start; at < end;) {
    let code = bytes[at++];
    if (code < 0x80) {
      text += String.fromCharCode(code);
      continue;
    }
    let trailing = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
    code &= 0x3f >> trailing;
    while (trailing-- > 0) code = (code << 6) | (bytes[at++] & 0x3f);
    text += String.fromCodePoint(code);
  }
  return text;
}

/** A string that grows by a character at a time costs an object for each, so a long one is joined from flat pieces. */
function decodeLong(bytes: Uint8Array, start: number, end: number): string {
  const long = Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
  if (isUtf8(long)) return long.toString();
  const pieces: string[] = [];
  for (let from = start, to; from < end; from = to) {
    to = Math.min(end, from + MAX_SHORT_BYTES);
    while (to < end && to > from + MAX_SHORT_BYTES - 3 && (bytes[to] & 0xc0) === 0x80) to--;
    const piece = decodeUtf8(bytes, from, to);
    piece.charCodeAt(0); // Reading a string flattens it.
    pieces.push(piece);
  }
  return pieces.join('');
}
