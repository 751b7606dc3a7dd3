import { MAX_CODE_POINT, type CodeRange, type Pattern } from '../../query/regexp.js';

/** Signs are escaped. Letters and digits must not be: some name classes. */
function character(code: number): string {
  const text = String.fromCodePoint(code);
  return code < 0x80 && !/[a-z\d]/i.test(text) ? `\\${text}` : text;
}

export function printLiteral(text: string): string {
  return [...text].map(char => character(char.codePointAt(0)!)).join('');
}

/** Writes a parsed pattern as a regular expression of Lucene's, for terms in which `standIns` replace characters. */
export function printPattern(pattern: Pattern, standIns: ReadonlyMap<string, string>): string {
  const print = (part: Pattern) => printPattern(part, standIns);
  switch (pattern.kind) {
    case 'character':
      return printClass([...standIns].reduce(withStandIn, pattern.ranges));
    case 'repeat':
      return `(${print(pattern.part)}){${pattern.least},${pattern.most === Infinity ? '' : pattern.most}}`;
    case 'sequence':
      return pattern.parts.map(print).join('') || '()';
    default:
      return `(${pattern.parts.map(print).join(pattern.kind === 'either' ? '|' : '&')})`;
  }
}

function withStandIn(ranges: readonly CodeRange[], [sign, standIn]: [string, string]): readonly CodeRange[] {
  const has = (code: number) => ranges.some(([from, to]) => from <= code && code <= to);
  const code = standIn.charCodeAt(0);
  if (has(sign.charCodeAt(0))) return has(code) ? ranges : [...ranges, [code, code]];
  return without(ranges, code, code);
}

function without(ranges: readonly CodeRange[], first: number, last: number): CodeRange[] {
  return ranges
    .flatMap(([from, to]): CodeRange[] => [
      [from, Math.min(to, first - 1)],
      [Math.max(from, last + 1), to],
    ])
    .filter(([from, to]) => from <= to);
}

function printClass(ranges: readonly CodeRange[]): string {
  if (ranges.some(([from, to]) => from === 0 && to === MAX_CODE_POINT)) return '.';
  // No term has a lone surrogate, and no request can carry one.
  const parts = without(ranges, 0xd800, 0xdfff).map(([from, to]) =>
    from === to ? character(from) : `${character(from)}-${character(to)}`,
  );
  return parts.length === 0 ? '#' : `[${parts.join('')}]`;
}
