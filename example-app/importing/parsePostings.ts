import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { BadInput, FIELDS, readPosting, type PostingRecord } from '../readPosting.js';
import { csvRows } from './csvRows.js';
import { jsonRows } from './jsonRows.js';

/** What a file cannot say of itself: the flags `--encoding` and `--dates`. */
export interface Hints {
  encoding?: string;
  dates?: string;
}

/** Reads JSON Lines or CSV into postings, by id. One without an id gets it from its content. */
export function parsePostings(bytes: Buffer, hints: Hints = {}): Map<string, Partial<PostingRecord>> {
  const text = decode(bytes, hints.encoding).replace(/\r\n?/g, '\n');
  const postings = new Map<string, Partial<PostingRecord>>();
  const skipped = new Set<string>();
  // In CSV, a quote inside a cell is doubled, so no line starts like this.
  const isJson = /^[ \t[]*\{\s*"\w/m.test(text.slice(0, 1000)) || /^\s*(\{|$)/.test(text);
  for (const { line, read } of isJson ? jsonRows(text, skipped) : csvRows(text, skipped, hints.dates)) {
    try {
      const posting = readPosting(read());
      const id = posting.id ?? createHash('sha256').update(JSON.stringify(posting)).digest('hex').slice(0, 16);
      if (postings.has(id) && posting.id) throw new BadInput(`the id "${id}" is used twice`);
      postings.set(id, { ...posting, id });
    } catch (error) {
      throw new BadInput(`line ${line}: ${(error as Error).message}. Nothing was imported.`);
    }
  }
  if (postings.size === 0) throw new BadInput('the file holds no postings');
  if (skipped.size > 0) console.warn(`Skipping ${[...skipped].join(', ')}. The fields are ${FIELDS.join(', ')}.`);
  return postings;
}

function decode(bytes: Buffer, hint: string | undefined): string {
  const start = bytes.toString('hex', 0, 4);
  if (start === '504b0304' || start === 'd0cf11e0')
    throw new BadInput('this is a workbook or an archive; save it as CSV');
  // Without a byte-order mark, UTF-16 shows in the zero half of the first character.
  if (/^(fffe|..00)/.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(feff|00)/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  // As a stream, since some versions of Node.js otherwise take windows-1252 for Latin-1.
  if (hint && !isUtf8(bytes)) return new TextDecoder(hint).decode(bytes, { stream: true });
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;
  const line = text.slice(0, text.indexOf('\ufffd')).split(/\r\n?|\n/).length;
  throw new BadInput(
    `line ${line}: the text is not UTF-8. Save it as UTF-8, or add a flag such as --encoding windows-1252`,
  );
}
