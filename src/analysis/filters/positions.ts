import type { TokenArrays, TokenBuffer } from '../TokenBuffer.js';

/** The index of the first token at a later position than token `index`. */
export function nextPositionIndex({ count, positions }: TokenArrays, index: number): number {
  let next = index + 1;
  while (next < count && positions[next] === positions[index]) next++;
  return next;
}

/** Adds the tokens of `input` from `from` up to `to`, moved by `shift` positions. */
export function copyTokens(input: TokenArrays, from: number, to: number, shift: number, tokens: TokenBuffer): void {
  for (let i = from; i < to; i++) {
    tokens.add(input.terms[i], input.positions[i] + shift, input.starts[i], input.ends[i], input.positionLengths[i]);
  }
}
