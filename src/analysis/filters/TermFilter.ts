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
    const { vocabulary, terms, count } = tokens;
    const answers = vocabulary.memo(this);
    for (let i = firstUnanswered(terms, 0, count, answers); i < count; i = firstUnanswered(terms, i, count, answers)) {
      answers[terms[i]] = this.answerFor(terms[i], vocabulary);
    }
    if (applyAnswers(tokens, answers)) dropRepeats(tokens);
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

/* The loops over all tokens call nothing, which lets V8 keep their arrays in registers. */

function firstUnanswered(terms: Int32Array, from: number, count: number, answers: Int32Array): number {
  while (from < count && answers[terms[from]] !== 0) from++;
  return from;
}

/** Returns whether some tokens shared a position. */
function applyAnswers(tokens: TokenBuffer, answers: Int32Array): boolean {
  const { terms, positions, positionLengths, starts, ends, count } = tokens;
  let kept = 0;
  let shared = 0;
  for (let i = 0, last = -1; i < count; i++) {
    const term = (answers[terms[i]] - 1) | 0;
    const position = positions[i];
    shared |= (position - last - 1) | 0;
    terms[kept] = term;
    positions[kept] = last = position;
    positionLengths[kept] = positionLengths[i];
    starts[kept] = starts[i];
    ends[kept] = ends[i];
    kept = (kept + (~term >>> 31)) | 0; // No branch: whether a word is dropped is hard to predict.
  }
  tokens.count = kept;
  return shared < 0;
}

/** Two alternatives may have become one term. */
function dropRepeats(tokens: TokenBuffer): void {
  const { terms, positions, positionLengths, count } = tokens;
  let kept = 0;
  for (let i = 0, last = -1; i < count; i++) {
    if (positions[i] === last && tokens.repeats(terms[i], last, positionLengths[i], kept)) continue;
    last = positions[i];
    if (kept < i) tokens.move(i, kept);
    kept++;
  }
  tokens.count = kept;
}
