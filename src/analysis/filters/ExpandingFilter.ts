import type { TokenFilter } from '../Analyzer.js';
import type { TokenBuffer } from '../TokenBuffer.js';
import type { Vocabulary } from '../Vocabulary.js';

/** Replaces each token by any number of alternatives, by its term alone. They are worked out once per distinct term. */
export class ExpandingFilter implements TokenFilter {
  private readonly answers = new WeakMap<Vocabulary, Map<number, readonly number[]>>();

  /** `formsOf` must be pure. */
  constructor(
    readonly signature: string,
    readonly formsOf: (term: string) => readonly string[],
    readonly normalize?: (fragment: string) => string,
  ) {}

  filter(tokens: TokenBuffer): void {
    const { vocabulary } = tokens;
    const answers = this.answers.get(vocabulary) ?? new Map<number, readonly number[]>();
    this.answers.set(vocabulary, answers);
    const { count, terms, positions, positionLengths, starts, ends } = tokens.take();
    for (let i = 0; i < count; i++) {
      let forms = answers.get(terms[i]);
      if (forms === undefined) {
        const texts = this.formsOf(vocabulary.text(terms[i])).filter(form => form !== '');
        answers.set(terms[i], (forms = texts.map(form => vocabulary.intern(form))));
      }
      for (const form of forms) {
        if (tokens.repeats(form, positions[i], positionLengths[i])) continue;
        tokens.add(form, positions[i], starts[i], ends[i], positionLengths[i]);
      }
    }
  }
}
