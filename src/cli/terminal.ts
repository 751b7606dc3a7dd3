import { countText } from '../service/inspection/wording.js';
import type { ReindexProgress } from '../service/types.js';

const BAR_WIDTH = 24;
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Writes out the characters that a terminal would obey, as JSON escapes them. */
function printable(text: string): string {
  return text.replace(UNPRINTABLE, character => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(stream: NodeJS.WriteStream, lines: readonly string[]): void {
  stream.write(lines.map(line => `${printable(line)}\n`).join(''));
}

/** Aligned columns; numbers stand to the right. No rows give no lines. */
export function table(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string[] {
  if (rows.length === 0) return [];
  const cells = [headings, ...rows].map(row => row.map(cell => printable(String(cell))));
  const widths = headings.map((_, i) => cells.reduce((most, row) => Math.max(most, row[i].length), 0));
  const pad = (cell: string, i: number) => cell[typeof rows[0][i] === 'number' ? 'padStart' : 'padEnd'](widths[i]);
  return cells.map(row => row.map(pad).join('  ').trimEnd());
}

/** Redraws one line on a terminal. A log gets a line for each tenth of the way. */
export class ProgressBar {
  private lastStep = '';

  constructor(private readonly stream: NodeJS.WriteStream) {}

  update({ entityName, done, total }: ReindexProgress): void {
    const share = total === 0 ? 1 : done / total;
    const bar = '#'.repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    const line = printable(`${entityName} [${bar}] ${countText(done)}/${countText(total)}`);
    const step = `${entityName} ${Math.floor(share * 10)}`;
    if (this.stream.isTTY) this.stream.write(`\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K`);
    else if (step !== this.lastStep) this.stream.write(`${line}\n`);
    this.lastStep = step;
  }

  clear(): void {
    if (this.stream.isTTY) this.stream.write('\r\x1b[K');
  }
}
