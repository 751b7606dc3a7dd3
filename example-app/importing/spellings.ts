import { BadInput } from '../readPosting.js';

/* Spreadsheets write numbers and dates as their locale does. A cell that could mean two things is read as the rest of
   its column shows, or refused. One that is not understood is passed on, for `readPosting` to refuse. */

const WITH_POINT = /^(\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d+)?(e[+-]?\d+)?$/i;
const WITH_COMMA = /^(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?$/i;

export function amountReader(column: string[], delimiter: string): (cell: string) => string {
  const readings = (cell: string) => {
    const bare = cell.normalize('NFKC').replace(/[\s'’\p{Sc}]/gu, '');
    const point = WITH_POINT.test(bare) ? String(Number(bare.replaceAll(',', ''))) : undefined;
    const comma = WITH_COMMA.test(bare) ? String(Number(bare.replaceAll('.', '').replace(',', '.'))) : undefined;
    return { point, comma };
  };
  const hasPoints = column.map(readings).some(({ point, comma }) => point && !comma);
  const hasCommas = column.map(readings).some(({ point, comma }) => comma && !point);
  return cell => {
    const { point, comma } = readings(cell);
    if (!point || !comma || point === comma) return point ?? comma ?? cell;
    if (hasPoints !== hasCommas) return hasPoints ? point : comma;
    // Where the comma is the decimal mark, spreadsheets separate cells with something else.
    if (!hasCommas && delimiter === ',' && cell.includes(',')) return point;
    throw new BadInput(`"${cell}" could be ${point} or ${comma}; save the salaries without thousands separators`);
  };
}

/** Accounting formats write -3.7 as (3.7) or 3.7-. */
export const withSignFirst = (cell: string) =>
  cell
    .normalize('NFKC')
    .replace('−', '-')
    .replace(/^\((.+)\)$|^(.+)-$/, '-$1$2');

const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');

export function dateReader(column: string[], order: string | undefined): (cell: string) => string {
  if (order !== undefined && order !== 'dmy' && order !== 'mdy') throw new BadInput('--dates must be dmy or mdy');
  const partsOf = (cell: string) =>
    cell
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[t ]\d\d?:.*/, '')
      .match(/\d+|[a-z]{3,}/g) ?? [];
  const numeric = column.map(cell => partsOf(cell).map(Number)).filter(([a, b, year]) => a + b > 0 && year > 999);
  const [dayFirst, monthFirst] = [0, 1].map(i => numeric.some(parts => parts[i] > 12));
  if (dayFirst !== monthFirst) order ??= dayFirst ? 'dmy' : 'mdy';

  const iso = (...parts: unknown[]) => parts.map(part => String(part).padStart(2, '0')).join('-');
  const monthOf = (part: string) => MONTHS.indexOf(part.slice(0, 3)) + 1;
  return cell => {
    const parts = partsOf(cell).filter(part => !/^(mon|tue|wed|thu|fri|sat|sun)/.test(part));
    const [a, b, c] = parts;
    if (/^\d{5}([.,]\d+)?$/.test(cell)) throw new BadInput(`"${cell}" is a count of days; format the column as dates`);
    if (parts.length !== 3) return cell;
    if (/^\d{4}$/.test(a)) return iso(a, monthOf(b) || b, c);
    if (!/^\d{4}$/.test(c)) return cell;
    if (monthOf(a) || monthOf(b)) return monthOf(a) ? iso(c, monthOf(a), b) : iso(c, monthOf(b), a);
    if (order || Number(a) === Number(b)) return order === 'mdy' ? iso(c, a, b) : iso(c, b, a);
    throw new BadInput(`"${cell}" could have the day or the month first; add --dates dmy or --dates mdy`);
  };
}
