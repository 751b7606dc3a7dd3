import { endBetween, startBetween } from './boundaries.js';
import type { HighlightSettings } from './options.js';
import { Tally } from './Tally.js';

export interface Mark {
  readonly term: string;
  start: number;
  end: number;
}

/** One value of a field. Its marks rise, and do not overlap. */
export interface MarkedText {
  readonly text: string;
  readonly marks: readonly Mark[];
  /** Whether runs of white space mean nothing, as in HTML. */
  readonly collapses: boolean;
}

/** A stretch of a text that holds the marks from `first` up to `last`. */
interface Fragment {
  readonly source: MarkedText;
  readonly first: number;
  readonly last: number;
  readonly score: number;
  readonly start: number;
  readonly end: number;
}

/** How much of a fragment's spare room comes before its first mark. */
const LEAD = 0.4;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
/** By character code. */
const ENTITIES = Array.from({ length: 64 }, (_, code): string | undefined => ESCAPES[String.fromCharCode(code)]);

/** The fragments with the most different matches, best first. */
export function bestFragments(texts: readonly MarkedText[], settings: HighlightSettings): string[] {
  const size = settings.fragmentSize || Infinity;
  const candidates = texts.flatMap(source => candidatesOf(source, size)).sort((a, b) => b.score - a.score);
  const chosen: Fragment[] = [];
  for (const candidate of candidates) {
    const fragment = widen(candidate, size, chosen);
    if (fragment && chosen.push(fragment) === settings.fragments) break;
  }
  return chosen.map(fragment => render(fragment, settings));
}

/** For each mark, those that fit in one fragment with it. Repeats count for less than any new word. */
function candidatesOf(source: MarkedText, size: number): Fragment[] {
  const { marks } = source;
  const terms = new Tally<string>();
  let next = 0;
  return marks.map(({ start, term }, first) => {
    while (next === first || (next < marks.length && marks[next].end - start <= size)) terms.add(marks[next++].term);
    const score = terms.size + 1 - 1 / (next - first);
    terms.remove(term);
    return { source, first, last: next - 1, score, start, end: marks[next - 1].end };
  });
}

/** Adds the text around the marks, up to the fragments that are chosen already. Undefined if it lies across one. */
function widen(fragment: Fragment, size: number, chosen: readonly Fragment[]): Fragment | undefined {
  const { text, marks } = fragment.source;
  let [floor, ceiling] = [0, text.length];
  for (const other of chosen) {
    if (other.source !== fragment.source) continue;
    if (other.end <= fragment.start) floor = Math.max(floor, other.end);
    else if (other.start >= fragment.end) ceiling = Math.min(ceiling, other.start);
    else return undefined;
  }
  const room = Math.max(0, Math.min(size, text.length) - (fragment.end - fragment.start));
  const lead = Math.max(Math.floor(room * LEAD), room - (ceiling - fragment.end));
  let start = startBetween(text, Math.max(floor, fragment.start - lead), fragment.start);
  let end = endBetween(text, fragment.end, Math.min(ceiling, fragment.end + room - (fragment.start - start)));
  let { first, last } = fragment;
  while (first > 0 && marks[first - 1].end > start) start = Math.min(start, marks[--first].start);
  while (last + 1 < marks.length && marks[last + 1].start < end) end = Math.max(end, marks[++last].end);
  return { source: fragment.source, score: fragment.score, first, last, start, end };
}

function render({ source, first, last, start, end }: Fragment, { preTag, postTag, escape }: HighlightSettings): string {
  const { text, marks, collapses } = source;
  const show = (part: string) => {
    const spaced = collapses ? part.replace(/\s+/g, ' ') : part;
    return escape ? escaped(spaced) : spaced;
  };
  let result = show(text.slice(start, marks[first].start).trimStart());
  for (let i = first; i <= last; i++) {
    const after = i < last ? text.slice(marks[i].end, marks[i + 1].start) : text.slice(marks[i].end, end).trimEnd();
    result += preTag + show(text.slice(marks[i].start, marks[i].end)) + postTag + show(after);
  }
  return result;
}

/** By hand, since `replace` with a function costs more than the rest of a fragment. */
function escaped(text: string): string {
  let result = '';
  let from = 0;
  for (let at = 0; at < text.length; at++) {
    const entity = text.charCodeAt(at) < ENTITIES.length ? ENTITIES[text.charCodeAt(at)] : undefined;
    if (entity === undefined) continue;
    result += text.slice(from, at) + entity;
    from = at + 1;
  }
  return result + text.slice(from);
}
