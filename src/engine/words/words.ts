import { resolveAnalyzer } from '../../analysis/registry.js';
import { compareTerms } from '../../schema/terms.js';
import type { IndexField } from '../IndexSchema.js';
import type { FieldTexts } from './Corpus.js';
import { readableText } from './readableText.js';
import { scanTokens } from './scanTokens.js';

/** A word as it stands in a text, whatever a field's analyzer makes of it. */
export interface Word {
  /** Without case and accents. */
  readonly folded: string;
  readonly start: number;
  readonly end: number;
}

/** How much of one field of one document is read. It bounds the work that a huge document can cause. */
const MAX_FIELD_LENGTH = 100_000;

const standard = () => resolveAnalyzer('standard', {}, 'words').forQueries;

export const fold = (text: string): string => standard().normalize(text);

/** One word for each position: of `tele-sales`, the parts. */
export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  let last = -1;
  scanTokens(standard(), text, (folded, { positions, positionLengths, starts, ends }, i) => {
    if (positionLengths[i] > 1 || positions[i] === last) return;
    words.push({ folded, start: starts[i], end: ends[i] });
    last = positions[i];
  });
  return words;
}

/** What a reader sees of some fields of a document, value by value. */
export function passagesOf(texts: FieldTexts, fields: readonly IndexField[]): { field: IndexField; text: string }[] {
  const passages = [];
  for (const field of new Map(fields.map(field => [field.name, field])).values()) {
    let left = MAX_FIELD_LENGTH;
    for (const value of texts.get(field.name) ?? []) {
      const { text } = readableText(field, value);
      passages.push({
        field,
        text: text.length > left ? text.slice(0, text.lastIndexOf(' ', left) + 1 || left) : text,
      });
      if ((left -= text.length) <= 0) break;
    }
  }
  return passages;
}

/** The ways in which one word or phrase was written. */
export class Spellings {
  count = 1;
  /** Absent while there is only one. */
  private counts: Map<string, number> | undefined = undefined;

  constructor(private readonly first: string) {}

  add(spelling: string): void {
    if (spelling !== this.first) this.counts ??= new Map([[this.first, this.count]]);
    this.counts?.set(spelling, (this.counts.get(spelling) ?? 0) + 1);
    this.count++;
  }

  /** Among equals the shortest, and then the one with fewer capitals. */
  get commonest(): string {
    if (this.counts === undefined) return this.first;
    return [...this.counts].sort(([a, m], [b, n]) => n - m || a.length - b.length || compareTerms(b, a))[0][0];
  }
}

export function addSpelling(all: Map<string, Spellings>, key: string, spelling: string): void {
  const spellings = all.get(key);
  if (spellings) spellings.add(spelling);
  else all.set(key, new Spellings(spelling));
}
