import type { TokenBuffer } from '../../TokenBuffer.js';
import { APOSTROPHE, CJK, kindAt, LETTER, MARK, nextOffset, SYMBOL, UNSPACED } from '../../unicode/characterKinds.js';
import { addApostropheParts } from './apostropheParts.js';
import { canSplitAt, splitByDictionary } from './dictionary.js';
import { hasLeadingDot, isHyphenAt, joinerLength, needsSuffix, suffixLength } from './punctuation.js';
import { EMPTY, type TermFolder } from './TermFolder.js';

/** Longer runs are cut into tokens of this length. */
export const MAX_TOKEN_LENGTH = 255;

export interface ScanOptions {
  readonly folder: TermFolder;
  /** Also index O'Reilly as OReilly and Reilly. */
  readonly apostropheParts: boolean;
  readonly forQueries: boolean;
}

const ZERO_WIDTH_JOINER = 0x200d;
const MIN_PART_LENGTH = 3;
const MAX_COMPOUND_LENGTH = 32;
/** Digits alone are joined only when they look like a phone number or an ISBN: 10-20 is not 1020. */
const CODE = /^(?:[\d-]{8,}|(?=.*\d)(?=.*[^\d-]).*)$/;
/** As U.S.A. Two letters would too often spell another word: U.S., a.m. */
const INITIALS = /^\p{L}(?:\.\p{L}){2,}$/u;

/** Reads all that is not a plain ASCII word. Each method adds tokens and returns the offset at which it stopped. */
export class Scanner {
  position = 0;

  constructor(
    private readonly text: string,
    private readonly tokens: TokenBuffer,
    private readonly options: ScanOptions,
  ) {}

  scan(start: number): number {
    switch (kindAt(this.text, start)) {
      case LETTER:
        return this.compound(start);
      case CJK:
        return this.cjkRun(start);
      case UNSPACED:
        return this.unspacedRun(start);
      case SYMBOL:
        return this.symbol(start);
      default:
        return nextOffset(this.text, start);
    }
  }

  /** Words tied by punctuation. Each has a position; an address or a code is also a token that spans them all. */
  private compound(start: number): number {
    const { text, tokens, position } = this;
    let end = this.word(start);
    const afterFirstWord = tokens.count;
    let onlyHyphens = true;
    for (let joiner; (joiner = joinerLength(text, end)) > 0; end = this.word(end + joiner)) {
      onlyHyphens &&= isHyphenAt(text, end);
    }
    const words = this.position - position;
    if (words < 2 || end - start > MAX_TOKEN_LENGTH || (onlyHyphens && !this.hasDigit(start, end))) return end;

    const whole = this.term(start, end);
    tokens.insert(afterFirstWord, whole, position, start, end, words);
    const code = onlyHyphens || end - start === 2 * words - 1 ? tokens.vocabulary.text(whole) : '';
    if ((onlyHyphens ? CODE : INITIALS).test(code)) {
      const joined = tokens.vocabulary.intern(code.replace(/[-.]/g, ''));
      tokens.insert(afterFirstWord + 1, joined, position, start, end, words);
    }
    return end;
  }

  private word(start: number): number {
    const { text, options } = this;
    let end = start;
    let hasApostrophe = false;
    for (; end - start < MAX_TOKEN_LENGTH; end = nextOffset(text, end)) {
      const kind = kindAt(text, end);
      if (kind === APOSTROPHE && kindAt(text, end + 1) === LETTER) hasApostrophe = true;
      else if (kind !== LETTER && kind !== MARK) break;
    }
    const term = this.term(start, end);
    if (term === EMPTY) return end;

    const suffix = suffixLength(text, start, end);
    if (hasLeadingDot(text, start, end)) this.add(start - 1, end);
    if (suffix > 0) this.add(start, end + suffix);
    if (suffix === 0 || !needsSuffix(text, start, end, suffix)) this.tokens.add(term, this.position, start, end);
    if (hasApostrophe && options.apostropheParts && !options.forQueries) {
      addApostropheParts(this.tokens, term, this.position, start, end);
    }
    this.position++;
    return end + suffix;
  }

  /**
   * Each character has a position, with itself and the pair that it starts. A query asks for pairs alone, unless it
   * has one character: rows that merely share a character with it do not match.
   */
  private cjkRun(runStart: number): number {
    const { text } = this;
    for (let start = runStart, end = this.clusterEnd(start); ;) {
      const isLast = kindAt(text, end) !== CJK;
      const pairEnd = isLast ? end : this.clusterEnd(end);
      if (!this.options.forQueries || (isLast && start === runStart)) this.add(start, end);
      if (!isLast) this.add(start, pairEnd);
      this.position++;
      if (isLast) return end;
      start = end;
      end = pairEnd;
    }
  }

  /** `Intl.Segmenter` is quadratic on Node 20, so it gets a short piece at a time. */
  private unspacedRun(start: number): number {
    const { text } = this;
    let end = start;
    while (end - start < MAX_TOKEN_LENGTH && kindAt(text, end) === UNSPACED) end = this.clusterEnd(end);
    const isCut = kindAt(text, end) === UNSPACED;
    for (const { index, segment } of splitByDictionary(text.slice(start, end))) {
      // The words near a cut may be wrong; the next piece reads them again.
      if (isCut && index > MAX_TOKEN_LENGTH * 0.75) return start + index;
      this.add(start + index, start + index + segment.length);
      if (!this.options.forQueries) this.addCompoundParts(start + index, start + index + segment.length);
      this.position++;
    }
    return end;
  }

  /** The dictionaries list compounds: "Thailand" is one word, and "Thai" must find it. So its ends are terms too. */
  private addCompoundParts(start: number, end: number): void {
    if (end - start > MAX_COMPOUND_LENGTH) return;
    const cuts: number[] = [];
    for (let at = start + 2; at <= end - 2; at++) if (canSplitAt(this.text, at)) cuts.push(at);
    for (const cut of cuts) if (cut - start >= MIN_PART_LENGTH) this.add(start, cut);
    for (const cut of cuts) if (end - cut >= MIN_PART_LENGTH) this.add(cut, end);
  }

  /** One emoji, which may be a flag of two letters or several pictures joined into one. */
  private symbol(start: number): number {
    const { text } = this;
    const isFlag = isFlagLetter(text, start) && isFlagLetter(text, start + 2);
    let end = this.clusterEnd(isFlag ? start + 2 : start);
    while (end - start < MAX_TOKEN_LENGTH && text.charCodeAt(end - 1) === ZERO_WIDTH_JOINER) {
      if (kindAt(text, end) !== SYMBOL) break;
      end = this.clusterEnd(end);
    }
    this.add(start, end);
    this.position++;
    return end;
  }

  /** The end of a character with its marks. */
  private clusterEnd(start: number): number {
    let end = nextOffset(this.text, start);
    while (end - start < MAX_TOKEN_LENGTH && kindAt(this.text, end) === MARK) end = nextOffset(this.text, end);
    return end;
  }

  private hasDigit(start: number, end: number): boolean {
    return /[\d０-９]/.test(this.text.slice(start, end));
  }

  private add(start: number, end: number): void {
    const term = this.term(start, end);
    if (term !== EMPTY) this.tokens.add(term, this.position, start, end);
  }

  private term(start: number, end: number): number {
    return this.options.folder.term(this.text, start, end, this.tokens.vocabulary);
  }
}

function isFlagLetter(text: string, at: number): boolean {
  const code = text.codePointAt(at) ?? 0;
  return code >= 0x1f1e6 && code <= 0x1f1ff;
}
