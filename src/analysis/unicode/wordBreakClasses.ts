/** The values of Word_Break in Unicode Standard Annex 29, as bits. Extend and Format act alike. */
const OTHER = 1 << 0;
export const CR = 1 << 1;
export const LF = 1 << 2;
export const NEWLINE = 1 << 3;
export const EXTEND = 1 << 4;
export const ZWJ = 1 << 5;
export const REGIONAL = 1 << 6;
export const KATAKANA = 1 << 7;
export const HEBREW = 1 << 8;
export const ALETTER = 1 << 9;
export const SINGLE_QUOTE = 1 << 10;
export const DOUBLE_QUOTE = 1 << 11;
export const MID_NUM_LET = 1 << 12;
export const MID_LETTER = 1 << 13;
export const MID_NUM = 1 << 14;
export const NUMERIC = 1 << 15;
export const EXTEND_NUM_LET = 1 << 16;
export const SPACE = 1 << 17;
/** Not a value of Word_Break: it is set beside one. */
export const PICTOGRAPH = 1 << 18;

/** Regular expressions do not know Word_Break, so it is derived from the properties that define it. */
const RULES: readonly (readonly [RegExp, number])[] = [
  [/\r/, CR],
  [/\n/, LF],
  [/[\v\f\x85\u2028\u2029]/, NEWLINE],
  [/\u200d/, ZWJ],
  [/\u200b/, OTHER],
  [/\p{Regional_Indicator}/u, REGIONAL],
  [/[\p{Nd}\u0600-\u0605\u066b\u06dd\u0890\u0891\u08e2\u19da\u{110bd}\u{110cd}]/u, NUMERIC],
  [/\u070f/, ALETTER],
  [/[\p{Grapheme_Extend}\p{Mc}\p{Emoji_Modifier}\p{Cf}]/u, EXTEND],
  [/[\p{sc=Katakana}\u3031-\u3035\u309b\u309c\u30a0\u30fc\uff70]/u, KATAKANA],
  [/(?=\p{Lo})\p{sc=Hebrew}/u, HEBREW],
  [/[\p{Ideographic}\p{sc=Hiragana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u, OTHER],
  [/[\p{sc=Tai_Le}\p{sc=New_Tai_Lue}\p{sc=Tai_Tham}\p{sc=Tai_Viet}\p{sc=Ahom}]/u, OTHER],
  [
    /[\p{Alphabetic}\xb8\u02c2-\u02d7\u02de-\u02ff\u055a-\u055c\u055e\u058a\u05f3\ua708-\ua721\ua789\ua78a\uab5b]/u,
    ALETTER,
  ],
  [/'/, SINGLE_QUOTE],
  [/"/, DOUBLE_QUOTE],
  [/[.\u2018\u2019\u2024\ufe52\uff07\uff0e]/, MID_NUM_LET],
  [/[:\xb7\u0387\u055f\u05f4\u2027\ufe13\ufe55\uff1a]/, MID_LETTER],
  [/[,;\u037e\u0589\u060c\u060d\u066c\u07f8\u2044\ufe50\ufe54\uff0c\uff1b]/, MID_NUM],
  [/[\p{Pc}\u202f]/u, EXTEND_NUM_LET],
  [/(?![\xa0\u2007])\p{Zs}/u, SPACE],
];

const known = new Map<number, number>();

export function wordBreakClass(codePoint: number): number {
  let value = known.get(codePoint);
  if (value === undefined) {
    const character = String.fromCodePoint(codePoint);
    value = RULES.find(([pattern]) => pattern.test(character))?.[1] ?? OTHER;
    if (/\p{Extended_Pictographic}/u.test(character)) value |= PICTOGRAPH;
    known.set(codePoint, value);
  }
  return value;
}
