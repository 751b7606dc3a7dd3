/*
 * Numbers become terms whose text order is their numeric order, with every digit kept, so that bigints and the
 * strings of decimal columns compare exactly. A term is a class letter; then, for finite numbers other than zero, the
 * decimal exponent in four digits and the significant digits. Negative numbers complement both and end in '~', so
 * that a shorter one sorts after its extensions.
 */
const NEGATIVE_INFINITY = 'A';
const NEGATIVE = 'B';
const ZERO = 'C';
const POSITIVE = 'D';
const POSITIVE_INFINITY = 'E';
const EXPONENT_BIAS = 5000;
const MAX_EXPONENT = 3999;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Returns undefined for what is no number. */
export function encodeNumber(value: unknown): string | undefined {
  if (typeof value !== 'number' && typeof value !== 'bigint' && typeof value !== 'string') return undefined;
  const text = String(value).trim();
  if (text === 'Infinity') return POSITIVE_INFINITY;
  if (text === '-Infinity') return NEGATIVE_INFINITY;
  const [, sign, whole = '', fraction = '', power = '0'] = DECIMAL.exec(text) ?? [];
  const all = whole + fraction;
  if (all === '') return undefined;

  let first = 0;
  let end = all.length;
  while (all[first] === '0') first++;
  if (first === end) return ZERO;
  while (all[end - 1] === '0') end--;
  const exponent = whole.length - first + Number(power);
  if (Math.abs(exponent) > MAX_EXPONENT) return undefined;
  const magnitude = `${exponent + EXPONENT_BIAS}${all.slice(first, end)}`;
  return sign === '-' ? `${NEGATIVE}${complement(magnitude)}~` : POSITIVE + magnitude;
}

/** The exact value of a term, as text that `Number` reads: plain digits, or `Infinity`. */
export function decodeDecimal(term: string): string {
  if (term === ZERO) return '0';
  if (term === POSITIVE_INFINITY) return 'Infinity';
  if (term === NEGATIVE_INFINITY) return '-Infinity';
  const negative = term[0] === NEGATIVE;
  const magnitude = negative ? complement(term.slice(1, -1)) : term.slice(1);
  const point = Number(magnitude.slice(0, 4)) - EXPONENT_BIAS;
  const digits = magnitude.slice(4);
  const sign = negative ? '-' : '';
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  if (point >= digits.length) return sign + digits.padEnd(point, '0');
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

/** The nearest double to a term's value. */
export function decodeNumber(term: string): number {
  return Number(decodeDecimal(term));
}

function complement(digits: string): string {
  let result = '';
  for (const digit of digits) result += 9 - Number(digit);
  return result;
}
