import { analysisErrors } from '../../errors.js';
import { withoutComments, type Line } from '../../wordLists/readLines.js';

/** Each of `sources` stands for all of `targets`. */
export interface SynonymRule {
  readonly sources: readonly string[];
  readonly targets: readonly string[];
}

/** Reads Solr's format: `a, b` for equals, `a, b => c` for a replacement, and a backslash before a literal sign. */
export function parseRules(lines: readonly Line[]): SynonymRule[] {
  return withoutComments(lines).map(({ text, place }) => {
    const fail = (problem: string) => analysisErrors.invalidRule(place, text, problem);
    const sides = splitSides(text);
    if (sides.length > 2) throw fail("has more than one '=>'");
    if (sides.length === 2 && sides.some(side => side.length === 0)) throw fail("has nothing on one side of '=>'");
    if (sides.length === 1 && sides[0].length === 1 && /[;\t=]|->/.test(text)) throw fail('has no comma');
    return { sources: sides[0], targets: sides.at(-1)! };
  });
}

function splitSides(text: string): string[][] {
  const sides = [['']];
  for (const [piece] of text.matchAll(/\\.|=>|./gs)) {
    const side = sides.at(-1)!;
    if (piece === '=>') sides.push(['']);
    else if (piece === ',') side.push('');
    else side[side.length - 1] += piece.at(-1);
  }
  return sides.map(side => side.map(phrase => phrase.trim()).filter(Boolean));
}
