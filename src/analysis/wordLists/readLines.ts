import { readFileSync } from 'node:fs';
import { analysisErrors } from '../errors.js';

export interface Line {
  readonly text: string;
  /** Names the line, for error messages. */
  readonly place: string;
}

const LINE_END = /\r*\n|[\r\u2028\u2029]/;
/** Byte-order marks, which joined files also have in the middle, and the end-of-file mark of DOS. */
const FILE_MARKS = new RegExp(`[\ufeff${String.fromCharCode(0x1a)}]`, 'g');
const CONTROL = /(?![\t\f])\p{Cc}/u;

/** The lines of a text file. A byte-order mark decides its encoding; a code page is never guessed. */
export function readLines(file: string | URL, declaredEncoding: string | undefined): Line[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw analysisErrors.unreadableFile(String(file), error);
  }
  const encoding = markedEncoding(bytes) ?? declaredEncoding ?? unmarkedEncoding(bytes);
  const decoder = new TextDecoder(encoding);
  // Some versions of Node read windows-1252 as Latin-1 unless they stream.
  const content = decoder.decode(bytes, { stream: true }) + decoder.decode();
  return content.split(LINE_END).map((line, index) => {
    const text = line.replace(FILE_MARKS, '');
    const place = `${String(file)}, line ${index + 1}`;
    if (text.includes('\ufffd')) throw analysisErrors.undecodable(place, encoding);
    const control = CONTROL.exec(text);
    if (control) throw analysisErrors.controlCharacter(place, control[0].charCodeAt(0));
    return { text, place };
  });
}

/** Trims lines, and leaves out empty ones and comments. */
export function withoutComments(lines: readonly Line[]): Line[] {
  return lines.map(({ text, place }) => ({ text: text.trim(), place })).filter(({ text }) => /^[^#]/.test(text));
}

/** The words of a list with `#` comment lines, or with Snowball's comments after `|`. */
export function wordsOf(lines: readonly Line[]): string[] {
  const words = withoutComments(lines).flatMap(({ text }) =>
    text
      .replace(/\||\s#\s/, '\n')
      .split('\n')[0]
      .split(/[\s,;"]+/),
  );
  return words.filter(Boolean);
}

function markedEncoding(bytes: Buffer): string | undefined {
  const head = bytes.toString('hex', 0, 3);
  if (head === 'efbbbf') return 'utf-8';
  if (head.startsWith('fffe')) return 'utf-16le';
  return head.startsWith('feff') ? 'utf-16be' : undefined;
}

/** Only UTF-16 has zero bytes: the high halves of its ASCII characters. */
function unmarkedEncoding(bytes: Buffer): string {
  const zeros = [0, 0];
  bytes.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (bytes.length % 2 === 1 || zeros[0] + zeros[1] < Math.max(1, bytes.length / 50)) return 'utf-8';
  return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
}
