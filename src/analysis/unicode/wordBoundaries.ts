import { nextOffset } from './characterKinds.js';
import * as is from './wordBreakClasses.js';

const LINE_END = is.CR | is.LF | is.NEWLINE;
const IGNORED = is.EXTEND | is.ZWJ;
const LETTER = is.ALETTER | is.HEBREW;
const ALPHANUMERIC = LETTER | is.NUMERIC;
const WORDLIKE = ALPHANUMERIC | is.KATAKANA | is.EXTEND_NUM_LET;

/** Rules WB6 to WB7c, WB11 and WB12: what may stand between two characters of a class. */
const BRIDGES = [
  { sides: LETTER, middle: is.MID_LETTER | is.MID_NUM_LET | is.SINGLE_QUOTE },
  { sides: is.HEBREW, middle: is.DOUBLE_QUOTE },
  { sides: is.NUMERIC, middle: is.MID_NUM | is.MID_NUM_LET | is.SINGLE_QUOTE },
];

const classAt = (text: string, at: number) => (at < text.length ? is.wordBreakClass(text.codePointAt(at)!) : 0);

/** The next default word boundary after the one at `start`, by Unicode Standard Annex 29. */
export function nextWordBoundary(text: string, start: number): number {
  let adjacent = classAt(text, start);
  let at = nextOffset(text, start);
  if (adjacent & LINE_END) return adjacent & is.CR && classAt(text, at) & is.LF ? at + 1 : at;

  // The last two classes that WB4 does not skip.
  let last = adjacent;
  let beforeLast = 0;
  for (; at < text.length; at = nextOffset(text, at)) {
    const next = classAt(text, at);
    if (!(next & IGNORED)) {
      const isGlued = (adjacent & is.ZWJ && next & is.PICTOGRAPH) || adjacent & next & is.SPACE;
      if (!isGlued && !continuesWord(beforeLast, last, next) && !startsBridge(last, next, text, at)) break;
      beforeLast = last;
      last = next;
    }
    adjacent = next;
  }
  return at;
}

function continuesWord(beforeLast: number, last: number, next: number): boolean {
  return Boolean(
    (last & ALPHANUMERIC && next & ALPHANUMERIC) ||
    last & next & is.KATAKANA ||
    (last & WORDLIKE && next & WORDLIKE && (last | next) & is.EXTEND_NUM_LET) ||
    (last & is.HEBREW && next & is.SINGLE_QUOTE) ||
    (last & next & is.REGIONAL && !(beforeLast & is.REGIONAL)) ||
    BRIDGES.some(({ sides, middle }) => beforeLast & sides && last & middle && next & sides),
  );
}

function startsBridge(last: number, next: number, text: string, at: number): boolean {
  const bridge = BRIDGES.find(({ sides, middle }) => last & sides && next & middle);
  if (bridge === undefined) return false;
  let after = nextOffset(text, at);
  while (classAt(text, after) & IGNORED) after = nextOffset(text, after);
  return (classAt(text, after) & bridge.sides) !== 0;
}
