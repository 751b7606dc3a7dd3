import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { EntityManager } from '@mikro-orm/sqlite';
import { ImportedFile } from './entities/ImportedFile.js';
import { Posting } from './entities/Posting.js';
import { BadInput, readPosting } from './readPosting.js';

const SAMPLES = new URL('../../example-app/samples.jsonl', import.meta.url);

/** Gives a new job board something to search. */
export async function addSamples(em: EntityManager): Promise<void> {
  if ((await em.count(ImportedFile)) === 0) await importPostings(em, SAMPLES);
}

/**
 * Loads a JSON Lines file in one transaction, in place of the samples. A posting with a known id is replaced.
 * Returns how many there were, or undefined when the same file was imported before.
 */
export async function importPostings(em: EntityManager, file: string | URL): Promise<number | undefined> {
  const bytes = await readFile(file).catch((error: Error) => {
    throw new BadInput(`cannot read ${file}: ${error.message}`);
  });
  const checksum = createHash('sha256').update(bytes).digest('hex');
  if (await em.count(ImportedFile, { checksum })) return undefined;
  const postings = parseLines(bytes);

  for (const known of await em.findAll(Posting)) {
    const replacement = postings.get(known.id);
    if (replacement) em.assign(known, { ...new Posting(), ...replacement });
    else if (known.id.startsWith('sample-')) em.remove(known);
  }
  for (const [id, posting] of postings) {
    if (!em.getUnitOfWork().getById(Posting, id)) em.create(Posting, posting, { partial: true });
  }
  em.create(ImportedFile, { checksum });
  await em.flush();
  return postings.size;
}

function parseLines(bytes: Buffer): Map<string, Partial<Posting>> {
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  const lines = new TextDecoder(encoding).decode(bytes).split(/\r\n|\r|\n/);
  const isValid = encoding !== 'utf-8' || Buffer.from(bytes.toString()).equals(bytes);
  const postings = new Map<string, Partial<Posting>>();
  lines.forEach((line, index) => {
    if (line.trim() === '') return;
    try {
      if (!isValid && line.includes('\ufffd')) throw new BadInput('the text is not UTF-8; save the file as UTF-8');
      const posting = readPosting(JSON.parse(line));
      const id = posting.id ?? createHash('sha256').update(line.trim()).digest('hex').slice(0, 16);
      if (postings.has(id) && posting.id) throw new BadInput(`the id "${id}" is used twice`);
      postings.set(id, { ...posting, id });
    } catch (error) {
      throw new BadInput(`line ${index + 1}: ${(error as Error).message}. Nothing was imported.`);
    }
  });
  if (postings.size === 0) throw new BadInput('the file holds no postings');
  return postings;
}
