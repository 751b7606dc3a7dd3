import type { TokenFilter } from '../Analyzer.js';
import type { TokenBuffer } from '../TokenBuffer.js';
import type { Vocabulary } from '../Vocabulary.js';

const DROPPED = -1;

type Rewrite = (term: string) => string;

/** Replaces or drops each token by its term alone. The answer is worked out once per distinct term. */
export class TermFilter implements TokenFilter {
  /** `rewrite` must be pure. An empty result drops the token and leaves a gap in the positions. */
  constructor(
    readonly signature: string,
    private readonly rewrite: Rewrite,
    readonly normalize: Rewrite = fragment => fragment,
  ) {}

  /** A filter that folds characters, and so applies to parts of words too. */
  static folding(signature: string, fold: Rewrite): TermFilter {
    return new TermFilter(signature, fold, fold);
  }

  /** Joins neighbouring term filters, so that any number of them cost one look-up a token. */
  static fuse(filters: readonly TokenFilter[]): TokenFilter[] {
    const fused: TokenFilter[] = [];
    for (const next of filters) {
      const last = fused.at(-1);
      if (last instanceof TermFilter && next instanceof TermFilter) fused[fused.length - 1] = last.followedBy(next);
      else fused.push(next);
    }
    return fused;
  }

  formsOf(term: string): string[] {
    const rewritten = this.rewrite(term);
    return rewritten === '' ? [] : [rewritten];
  }

  filter(tokens: TokenBuffer): void {
    const { terms, positions, positionLengths, starts, ends, count } = tokens;
    this.replaceByAnswers(tokens);
    let kept = 0;
    for (let i = 0, lastPosition = -1; i < count; i++) {
      const term = (terms[i] - 1) | 0;
      const position = positions[i];
      if (position === lastPosition && tokens.repeats(term, position, positionLengths[i], kept)) continue;
      terms[kept] = term;
      positions[kept] = lastPosition = position;
      positionLengths[kept] = positionLengths[i];
      starts[kept] = starts[i];
      ends[kept] = ends[i];
      kept = (kept + (~term >>> 31)) | 0; // No branch: whether a word is dropped is hard to predict.
    }
    tokens.count = kept;
  }

  /** A loop of its own is short enough for the processor to wait for many answers at once. */
  private replaceByAnswers({ vocabulary, terms, count }: TokenBuffer): void {
    const answers = vocabulary.memo(this);
    for (let i = 0; i < count; i++) {
      const term = terms[i];
      terms[i] = answers[term] || (answers[term] = this.answerFor(term, vocabulary));
    }
  }

  /** The new term plus one, or `DROPPED`. */
  private answerFor(term: number, vocabulary: Vocabulary): number {
    const text = vocabulary.text(term);
    const rewritten = this.rewrite(text);
    if (rewritten === '') return DROPPED;
    return (rewritten === text ? term : vocabulary.intern(rewritten)) + 1;
  }

  private followedBy(next: TermFilter): TermFilter {
    const rewrite = (term: string) => {
      const rewritten = this.rewrite(term);
      return rewritten && next.rewrite(rewritten);
    };
    return new TermFilter(`${this.signature}, ${next.signature}`, rewrite, text =>
      next.normalize(this.normalize(text)),
    );
  }
}
