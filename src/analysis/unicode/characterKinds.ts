import { grow } from '../grow.js';
import { APOSTROPHES } from './folding.js';
import { UNSETTLED } from './version.js';

export const SEPARATOR = 1;
/** A letter or digit of a script that has spaces. */
export const LETTER = 2;
/** Belongs to the character before it. */
export const MARK = 3;
export const APOSTROPHE = 4;
/** Chinese, Japanese or Korean. */
export const CJK = 5;
/** Thai, Lao, Khmer or Burmese, whose words only a dictionary can tell apart. */
export const UNSPACED = 6;
/** An emoji, or a sign that stands for a word, such as ㎏. */
export const SYMBOL = 7;

/** The first match decides. Ranges stand where a property has changed between versions of Unicode. */
const RULES: readonly (readonly [RegExp, number])[] = [
  [new RegExp(`[${APOSTROPHES}]`), APOSTROPHE],
  [/[\u200b©®™℠]/, SEPARATOR],
  [UNSETTLED, LETTER],
  // Besides marks: the vowels and finals of decomposed Hangul, and half-width voicing signs.
  [/[\p{M}\p{Default_Ignorable_Code_Point}\p{Emoji_Modifier}\u1160-\u11ff\uff9e\uff9f]/u, MARK],
  [/[\u{20000}-\u{3ffff}\u2e80-\u2fdf〆ーｰ]/u, CJK],
  [/(?=[\p{L}\p{Nl}])[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Bopomofo}\p{sc=Yi}]/u, CJK],
  [/(?=\p{L})[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u, UNSPACED],
  [/[\p{L}\p{N}Ⓐ-ⓩ]/u, LETTER],
  [/[\u{1f000}-\u{1faff}\u2600-\u27bf\u3200-\u33ff℃℉№]|(?![#*])\p{Emoji}/u, SYMBOL],
  // Most of what Unicode adds are letters.
  [/\p{Cn}/u, LETTER],
];

/** Filled as characters are met; 0 is not yet known. */
let kinds: Uint8Array = new Uint8Array(0x10000);

export function kindOf(codePoint: number): number {
  if (codePoint >= kinds.length) kinds = grow(kinds, codePoint + 1);
  return kinds[codePoint] || (kinds[codePoint] = classify(String.fromCodePoint(codePoint)));
}

/** Past the end of the text stands a separator. */
export function kindAt(text: string, at: number): number {
  return at < text.length ? kindOf(text.codePointAt(at)!) : SEPARATOR;
}

/** The offset of the code point after the one at `at`. */
export function nextOffset(text: string, at: number): number {
  return at + (text.codePointAt(at)! > 0xffff ? 2 : 1);
}

function classify(character: string): number {
  return RULES.find(([pattern]) => pattern.test(character))?.[1] ?? SEPARATOR;
}
