import type { Analyzer } from '../../analysis/Analyzer.js';

const ALPHABETS = ['abcdefghijklmnopqrstuvwxyz', 'абвгдежзийклмнопрстуфхцчшщъыьэюя'];
const SPELLED_WORD = /^(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}])[\p{L}\p{M}'])+$/u;

/** Whether it is a word of letters, in a script where a wrong character is a slip and not another word. */
export function isSpelled(word: string): boolean {
  return SPELLED_WORD.test(word);
}

/**
 * The terms of all spellings that are one edit from a folded word. A slip keeps a word from being stemmed, so these
 * can be far from its own term: 'managemnet' is far from 'manag'.
 */
export function termsOneEditAway(analyzer: Analyzer, word: string): string[] {
  const letters = [...word];
  const alphabet = new Set([...word, ...(ALPHABETS.find(known => known.includes(letters[0])) ?? '')]);
  const variants: string[] = [];
  for (let i = 0; i <= letters.length; i++) {
    const [before, [here = '', next = '', ...others]] = [letters.slice(0, i).join(''), letters.slice(i)];
    const rest = others.join('');
    variants.push(before + next + rest, before + next + here + rest);
    for (const letter of alphabet) variants.push(before + letter + next + rest, before + letter + here + next + rest);
  }
  return [...new Set(analyzer.tokens(variants.join(' ')).map(token => token.term))];
}
