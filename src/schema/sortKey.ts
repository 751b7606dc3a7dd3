/** Texts that agree in this many characters sort as equal. */
const SORTED_LENGTH = 256;

/** Letters that Unicode does not decompose, and what they are filed under. */
const FILED_UNDER: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ł: 'l',
  þ: 'th',
  ς: 'σ',
  '’': "'",
};
const SPECIAL = new RegExp(`[${Object.keys(FILED_UNDER).join('')}]`, 'g');
const BEFORE_LETTERS = '\u0002';
const END_OF_LETTERS = '\u0001';

/**
 * A string whose code point order is a dictionary's: punctuation, digits, then letters, with accents and case only
 * breaking ties. `Intl.Collator` gives no key to store, and its order depends on the machine's ICU and locale.
 */
export function sortKey(text: string): string {
  const decomposed = text.slice(0, SORTED_LENGTH).toWellFormed().normalize('NFKD');
  const letters = decomposed
    .toLowerCase()
    .replaceAll('и\u0306', 'й') // A letter of its own, not an accented one.
    .replace(/[\u0300-\u036f]/g, '')
    .replace(SPECIAL, letter => FILED_UNDER[letter])
    .replace(/[^\p{L}\p{N}\p{M}]/gu, `${BEFORE_LETTERS}$&`);
  const smallFirst = decomposed.replace(/(\p{Lu}+)|\p{Ll}+/gu, (run, capitals) =>
    capitals ? run.toLowerCase() : run.toUpperCase(),
  );
  return letters + END_OF_LETTERS + smallFirst;
}
