import { SETTLED_RUNS, UNSETTLED } from './version.js';

/** What keyboards, phones and word processors produce for an apostrophe. */
export const APOSTROPHES = "'`´ʹʻʼ‘’‛′＇";

const NOT_ASCII = /[^\0-\x7f]/;
const APOSTROPHE = new RegExp(`[${APOSTROPHES}]`, 'g');
const HYPHEN = /[\u2010\u2011]/g;
/** Soft hyphens, joiners, direction marks, variation selectors and skin tones. Tags stay: they spell flags. */
const INVISIBLE = /(?![\u{e0020}-\u{e007f}])[\p{Default_Ignorable_Code_Point}\p{Emoji_Modifier}]/gu;
/** Accents, Hebrew points and Arabic vowel signs. Other marks spell words, and so does the breve of the Cyrillic й. */
const ACCENT = new RegExp(
  String.raw`(?<![иИ])\u0306|[\u0300-\u0305\u0307-\u036f\u1ab0-\u1ace\u1dc0-\u1dff\u20d0-\u20f0\ufe20-\ufe2f` +
    String.raw`\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u064b-\u065f\u0670]|\u0640`,
  'g',
);
const LONG_MARK_RUN = /[\p{M}\uff9e\uff9f]{30}(?=[\p{M}\uff9e\uff9f])/gu;
const SHORT_TEXT = 1024;

/** Letters that Unicode does not decompose, and what people type for them. */
const PLAIN_LETTERS = new Map([
  ...'ß:ss æ:ae œ:oe ø:o đ:d ð:d þ:th ł:l ħ:h ŧ:t ŋ:n ə:e'.split(' ').flatMap(pair => {
    const [letter, plain] = pair.split(':');
    const capital = letter === 'ß' ? 'ẞ' : letter.toUpperCase();
    return [[letter, plain] as const, [capital, plain.toUpperCase()] as const];
  }),
  ...Object.entries({ ı: 'i', ς: 'σ', ی: 'ي', ى: 'ي', ک: 'ك' }),
  // Arabic, Persian, Devanagari, Bengali and Thai digits.
  ...[0x660, 0x6f0, 0x966, 0x9e6, 0xe50].flatMap(zero =>
    Array.from({ length: 10 }, (_, digit) => [String.fromCharCode(zero + digit), String(digit)] as const),
  ),
]);
const SPECIAL_LETTER = new RegExp(`[${[...PLAIN_LETTERS.keys()].join('')}]`, 'g');

/** Gives one spelling to text that reads the same: composed, of normal width, with plain apostrophes and ½ as 1/2. */
export function foldForms(text: string): string {
  const plain = text.replace(APOSTROPHE, "'");
  if (!NOT_ASCII.test(plain)) return plain;
  return whereSettled(plain, run =>
    normalize(run.replace(INVISIBLE, ''), 'NFKC').replace(HYPHEN, '-').replaceAll('\u2044', '/'),
  );
}

/** Lower case, whatever the locale of the system. */
export function foldCase(text: string): string {
  return whereSettled(text, run => run.replaceAll('İ', 'i').toLowerCase());
}

export function foldTurkishCase(text: string): string {
  return foldCase(text.replaceAll('I\u0307', 'i').replaceAll('I', 'ı'));
}

/** Removes accents and keeps case. */
export function foldAccents(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  return whereSettled(text, run => {
    const bare = normalize(run, 'NFD').replace(ACCENT, '');
    return normalize(bare, 'NFC').replace(SPECIAL_LETTER, letter => PLAIN_LETTERS.get(letter)!);
  });
}

export function foldAll(text: string): string {
  return foldAccents(foldCase(foldForms(text)));
}

function whereSettled(text: string, fold: (run: string) => string): string {
  return UNSETTLED.test(text) ? text.replace(SETTLED_RUNS, run => fold(run)) : fold(text);
}

/** Normalization sorts a run of marks in quadratic time, so a joiner breaks up runs that no language has. */
function normalize(text: string, form: string): string {
  return (text.length > SHORT_TEXT ? text.replace(LONG_MARK_RUN, '$&\u034f') : text).normalize(form);
}
