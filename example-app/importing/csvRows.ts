import { parse } from 'csv-parse/sync';
import { BadInput, type PostingRecord } from '../readPosting.js';
import { fieldOf, fieldsOf, type Row } from './Row.js';
import { amountReader, dateReader, withSignFirst } from './spellings.js';

/** The rows under the header, with numbers and dates respelled as `readPosting` takes them. */
export function csvRows(text: string, skipped: Set<string>, dateOrder: string | undefined): Row[] {
  const { delimiter, line: headerLine, headings } = findHeader(text);
  const fields = fieldsOf(headings, skipped);

  // Blanking the lines above the rows keeps the line numbers.
  const body = text.split('\n').fill('', 0, headerLine).join('\n');
  const rows = cellsOf(body, delimiter).filter(({ cells }) => cells.some(Boolean) && cells.join() !== headings.join());
  const column = (field: keyof PostingRecord) => rows.map(({ cells }) => cells[fields.indexOf(field)] ?? '');
  const amount = amountReader([...column('salaryFrom'), ...column('salaryTo')], delimiter);
  const degrees = (cell: string) => withSignFirst(cell).replace(',', '.');
  const respell: Record<string, (cell: string) => string | undefined> = {
    id: cell => cell || undefined,
    salaryFrom: amount,
    salaryTo: amount,
    posted: dateReader(column('posted'), dateOrder),
    lat: degrees,
    lon: degrees,
  };

  const width = headings.findLastIndex(Boolean) + 1;
  const read = (cells: string[]) => {
    if (cells.length < width || cells.slice(headings.length).some(Boolean)) {
      throw new BadInput(`the row has ${cells.length} cells, and the header has ${width}`);
    }
    if (/^(grand |sub-?)?totals?:?$/i.test(cells[0])) throw new BadInput('this is a row of totals; remove it');
    const entries = fields.map((field, i) => [field, field && (respell[field] ?? String)(cells[i])]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  };
  return rows.map(({ line, cells }) => ({ line, read: () => read(cells) }));
}

/** Of the first lines and the usual separators, the pair that names the most fields. */
function findHeader(text: string) {
  const candidates = text.split('\n', 30).flatMap((line, i) =>
    [',', ';', '\t', '|'].map(delimiter => {
      const headings = line.split(delimiter).map(heading => heading.replaceAll('"', '').trim());
      const fields = headings.map(fieldOf).filter(Boolean);
      const quoted = () => cellsOf(line, delimiter)[0].cells;
      return { delimiter, line: i + 1, quoted, known: fields.includes('title') ? fields.length : 0 };
    }),
  );
  const [best] = candidates.sort((a, b) => b.known - a.known);
  if (best.known > 0) return { ...best, headings: best.quoted() };
  throw new BadInput('the file is neither JSON Lines nor CSV with a header that has a column named title');
}

function cellsOf(text: string, delimiter: string): { line: number; cells: string[] }[] {
  const rows: { line: number; cells: string[] }[] = [];
  let line = 1;
  const keep = (cells: string[], { lines }: { lines: number }) => {
    rows.push({ line, cells: cells.map(cell => cell.trim()) });
    line = lines + 1;
    return null;
  };
  try {
    parse(text, { delimiter, ltrim: true, relax_column_count: true, relax_quotes: true, on_record: keep });
  } catch (error) {
    throw new BadInput(`line ${line}: ${(error as Error).message}. Nothing was imported.`);
  }
  return rows;
}
