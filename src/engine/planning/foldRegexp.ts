type Fold = (fragment: string) => string;

const QUOTED = String.raw`"(?<quoted>[^"]*)"`;
const CLASS = String.raw`\[(?<not>\^?)(?<members>(?:\\[^]|[^\\])(?:\\[^]|[^\]\\])*)\]`;
const ESCAPE = String.raw`\\[\0-\x7f]`;
const LETTERS = String.raw`\\?(?<letters>[a-zA-Z\x80-\u{10ffff}]+)(?=(?<repeat>[?*+{]?))`;
const PIECE = new RegExp([QUOTED, CLASS, ESCAPE, LETTERS].join('|'), 'gu');
/** Within a class: a named class, or else a character or a range. */
const MEMBER = /\\[a-zA-Z]|\\?([^])(?:-\\?([^]))?/gu;
/** Accents do not fold in order, so a range beyond ASCII is folded member by member, up to this many in all. */
const MAX_RANGE_MEMBERS = 512;

interface Budget {
  members: number;
}

/**
 * Folds the plain characters of a regular expression that parses. A letter that folds to several, as ß does, stays
 * one member of its class, and is repeated as a whole.
 */
export function foldRegexp(text: string, fold: Fold): string {
  const budget = { members: MAX_RANGE_MEMBERS };
  return text.replace(PIECE, (piece, ...found: unknown[]) => {
    const { quoted, not, members, letters, repeat } = found.at(-1) as Record<string, string | undefined>;
    if (quoted !== undefined) return unit(fold(quoted));
    if (members !== undefined) return foldClass(members, not === '^', fold, budget);
    if (letters === undefined) return piece;
    if (repeat === '') return escaped(fold(letters));
    const last = [...letters.matchAll(/[^]\p{M}*/gu)].at(-1)!;
    return escaped(fold(letters.slice(0, last.index))) + unit(fold(last[0]));
  });
}

function foldClass(members: string, negated: boolean, fold: Fold, budget: Budget): string {
  const longer = new Set<string>();
  const foldMember = (member: string) => {
    const folded = fold(member);
    if ([...folded].length > 1) longer.add(escaped(folded));
    return escaped([...folded].length === 1 ? folded : member);
  };
  const inside = members.replace(MEMBER, (named, from: string | undefined, to: string | undefined) => {
    if (from === undefined) return named;
    if (to === undefined) return foldMember(from);
    const [first, last] = [from.codePointAt(0)!, to.codePointAt(0)!];
    const size = last - first + 1;
    if (last < 0x80 || size > budget.members) return foldEnds(from, to, fold);
    budget.members -= size;
    return [...new Set(Array.from({ length: size }, (_, i) => foldMember(String.fromCodePoint(first + i))))].join('');
  });
  if (negated) return `[^${inside}]`;
  return longer.size === 0 ? `[${inside}]` : `([${inside}]|${[...longer].join('|')})`;
}

/** Folds a range by its ends, if they still rise then. */
function foldEnds(from: string, to: string, fold: Fold): string {
  const [low, high] = [from, to].map(end => [...fold(end)][0] ?? end);
  return (low.codePointAt(0)! <= high.codePointAt(0)! ? [low, high] : [from, to]).map(escaped).join('-');
}

/** Text that a repeat takes as a whole. */
function unit(text: string): string {
  return [...text].length === 1 ? escaped(text) : `(${escaped(text)})`;
}

/** Folding may give a sign, as from a full-width asterisk, which must stay a plain character. */
function escaped(text: string): string {
  return text.replace(/[!-/:-@[-^{-~]/g, '\\$&');
}
