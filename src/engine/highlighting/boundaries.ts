/** `Intl.Segmenter` is slow on long texts, so it sees only this much on each side of a cut. */
const WINDOW = 64;
/** Below this code, no character joins the one before it. */
const FIRST_COMBINING = 0x300;
const SENTENCE_END = /[.!?]\s+|[。！？\n]\s*/;

let graphemes: Intl.Segmenter | undefined;

/** The nearest offset, in one direction, that splits no character as a reader sees it. */
export function graphemeBoundary(text: string, offset: number, direction: 1 | -1): number {
  if (offset <= 0 || offset >= text.length) return offset;
  if (text.charCodeAt(offset - 1) < FIRST_COMBINING && text.charCodeAt(offset) < FIRST_COMBINING) return offset;
  let from = Math.max(0, offset - WINDOW);
  if (from > 0 && text.codePointAt(from - 1)! > 0xffff) from--;
  // Flags pair up from the start of their run.
  let halves = 0;
  while (isFlagHalf(text, from - 2 * halves - 2)) halves++;
  from -= 2 * (halves % 2);
  graphemes ??= new Intl.Segmenter('en', { granularity: 'grapheme' });
  const { index, segment } = graphemes.segment(text.slice(from, offset + WINDOW)).containing(offset - from)!;
  if (from + index === offset) return offset;
  const boundary = from + index + (direction > 0 ? segment.length : 0);
  return boundary > 0 && text.codePointAt(boundary - 1)! > 0xffff ? boundary + 1 : boundary;
}

function isFlagHalf(text: string, offset: number): boolean {
  const code = text.codePointAt(offset) ?? 0;
  return code >= 0x1f1e6 && code <= 0x1f1ff;
}

/** Where to start between `earliest` and `latest`: with a sentence, else a word, else a character. */
export function startBetween(text: string, earliest: number, latest: number): number {
  if (earliest === 0) return 0;
  const before = text.slice(earliest - 1, latest);
  const gap = SENTENCE_END.exec(before) ?? /\s+/.exec(before);
  return Math.min(
    latest,
    graphemeBoundary(text, gap ? earliest - 1 + gap.index + gap[0].length : outsideEntity(text, earliest, 1), 1),
  );
}

/** Where to end between `earliest` and `latest`: with a word, else a character. */
export function endBetween(text: string, earliest: number, latest: number): number {
  if (latest === text.length) return latest;
  for (let end = latest; end >= earliest; end--) if (/\s/.test(text[end])) return end;
  return Math.max(earliest, graphemeBoundary(text, outsideEntity(text, latest, -1), -1));
}

/** Text that is not analyzed as HTML may still hold entities. */
function outsideEntity(text: string, offset: number, direction: 1 | -1): number {
  const opening = /&#?\w{0,31}$/.exec(text.slice(Math.max(0, offset - 33), offset));
  const rest = opening && /^#?\w{0,31};/.exec(text.slice(offset, offset + 33));
  if (!rest) return offset;
  return direction > 0 ? offset + rest[0].length : offset - opening[0].length;
}
