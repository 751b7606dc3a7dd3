import type { Analyzer } from '../../analysis/Analyzer.js';
import { TokenBuffer } from '../../analysis/TokenBuffer.js';

const MAX_SHARED_BYTES = 1 << 20;

/** A buffer, and the strings of the terms that it has met. */
let shared: { tokens: TokenBuffer; terms: (string | undefined)[] } | undefined;

/** Calls `visit` with each token's term and its index in `tokens`. Unlike `Analyzer.tokens`, it makes nothing per token. */
export function scanTokens(
  analyzer: Analyzer,
  text: string,
  visit: (term: string, tokens: TokenBuffer, index: number) => void,
): void {
  const own = shared ?? { tokens: new TokenBuffer(), terms: [] };
  shared = undefined;
  const { tokens, terms } = own;
  const { vocabulary } = tokens;
  analyzer.run(text, tokens);
  while (terms.length < vocabulary.size) terms.push(undefined);
  for (let i = 0; i < tokens.count; i++)
    visit((terms[tokens.terms[i]] ??= vocabulary.text(tokens.terms[i])), tokens, i);
  if (vocabulary.byteSize + tokens.terms.byteLength <= MAX_SHARED_BYTES) shared = own;
}
