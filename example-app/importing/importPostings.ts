import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import type { EntityManager } from '@mikro-orm/sqlite';
import { changePostings } from '../changePostings.js';
import { ImportedFile } from '../entities/ImportedFile.js';
import { Posting } from '../entities/Posting.js';
import { BadInput } from '../readPosting.js';
import { parsePostings, type Hints } from './parsePostings.js';

const SAMPLES = new URL('../../../example-app/samples.jsonl', import.meta.url);

/** Gives a new job board something to search. */
export async function addSamples(em: EntityManager): Promise<void> {
  if ((await em.count(ImportedFile)) === 0) await importPostings(em, SAMPLES);
}

/**
 * Loads a file in one transaction, in place of the samples. A posting with a known id is replaced.
 * Returns how many there were, or undefined when the same postings were imported before.
 */
export async function importPostings(
  em: EntityManager,
  file: string | URL,
  hints?: Hints,
): Promise<number | undefined> {
  const bytes = await readFile(file).catch((error: Error) => {
    throw new BadInput(`cannot read ${file}: ${error.message}`);
  });
  const records = parsePostings(bytes, hints);
  const checksum = createHash('sha256')
    .update(JSON.stringify([...records]))
    .digest('hex');
  if (await em.count(ImportedFile, { checksum })) return undefined;

  await em.transactional(async em => {
    const known = new Map((await em.findAll(Posting, { populate: ['tags'] })).map(posting => [posting.id, posting]));
    for (const [id, posting] of known) if (id.startsWith('sample-') && !records.has(id)) em.remove(posting);
    em.create(ImportedFile, { checksum });
    await changePostings(
      em,
      [...records].map(([id, record]) => [known.get(id) ?? new Posting(), record]),
    );
  });
  return records.size;
}
