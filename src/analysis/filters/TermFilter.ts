import type { TokenFilter } from '../Analyzer.js';
import type { TokenBuffer } from '../TokenBuffer.js';

const DROPPED = -1;

/** Replaces or drops each token by its term alone. The answer is worked out once per distinct term. */
export class TermFilter implements TokenFilter {
  /** `rewrite` must be pure. An empty result drops the token and leaves a gap in the positions. */
  constructor(
    readonly signature: string,
    private readonly rewrite: (term: string) => string,
  ) {}

  filter(tokens: TokenBuffer): void {
    const { vocabulary, terms, count } = tokens;
    const answers = vocabulary.memo(this);
    let kept = 0;
    for (let i = 0; i < count; i++) {
      let answer = answers[terms[i]];
      if (answer === 0) {
        const rewritten = this.rewrite(vocabulary.text(terms[i]));
        answer = answers[terms[i]] = rewritten === '' ? DROPPED : vocabulary.intern(rewritten) + 1;
      }
      if (answer === DROPPED) continue;
      if (kept !== i) tokens.move(i, kept);
      terms[kept++] = answer - 1;
    }
    tokens.count = kept;
  }
}
