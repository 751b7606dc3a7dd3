import { kindAt, LETTER } from '../../unicode/characterKinds.js';

/** Punctuation that holds an address, a path or a code together. */
export const JOINERS = '-._/\\:@?=&#%+~';

const FULL_WIDTH_SHIFT = 0xfee0;
/** As in `://`. */
const MAX_JOINER_LENGTH = 3;
const BEFORE_DOTTED_NAME = /[\s([{<"'“‘`,;/*]/;

/** The character at `at`, with full-width forms and typographic hyphens as ASCII; a space outside the text. */
function plainAt(text: string, at: number): string {
  if (at < 0 || at >= text.length) return ' ';
  const code = text.charCodeAt(at);
  if (code === 0x2010 || code === 0x2011) return '-';
  return String.fromCharCode(code > 0xff00 && code < 0xff5f ? code - FULL_WIDTH_SHIFT : code);
}

const isDigit = (character: string) => character >= '0' && character <= '9';

/** The length of the punctuation at `at` that ties the word before it to a next one; 0 when there is none. */
export function joinerLength(text: string, at: number): number {
  let length = 0;
  let hasSlash = false;
  for (let next; length < MAX_JOINER_LENGTH && JOINERS.includes((next = plainAt(text, at + length))); length++) {
    hasSlash ||= next === '/';
  }
  return (length === 1 || hasSlash) && kindAt(text, at + length) === LETTER ? length : 0;
}

export function isHyphenAt(text: string, at: number): boolean {
  return plainAt(text, at) === '-';
}

/** The length of the sign that ends a name such as C++, C# or Disney+; 0 when there is none. */
export function suffixLength(text: string, start: number, end: number): number {
  const sign = plainAt(text, end);
  if ((sign !== '+' && sign !== '#') || isDigit(plainAt(text, start))) return 0;
  const length = sign === '+' && plainAt(text, end + 1) === '+' ? 2 : 1;
  if (kindAt(text, end + length) !== LETTER) return length;
  const isVersioned = isDigit(plainAt(text, end + length)) && (length === 2 || (sign === '#' && end - start === 1));
  return isVersioned ? length : 0;
}

/** C++ and C# are not kinds of C, whereas Notepad++ and A+ are also found without their signs. */
export function needsSuffix(text: string, start: number, end: number, suffix: number): boolean {
  return end - start === 1 && (suffix === 2 || plainAt(text, end) === '#');
}

/** Whether the dot before a word belongs to it, as in .env and ASP.NET, rather than to a sentence or a number. */
export function hasLeadingDot(text: string, start: number, end: number): boolean {
  if (plainAt(text, start - 1) !== '.' || isDigit(plainAt(text, start))) return false;
  return BEFORE_DOTTED_NAME.test(plainAt(text, start - 2)) || text.slice(start, end).toLowerCase() === 'net';
}
