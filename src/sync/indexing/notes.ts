import { hash } from 'node:crypto';
import { messageOf } from '../../errors.js';
import { FAILED_LINK } from '../../mapping/sources.js';
import type { Document } from '../../schema/document.js';

/* Each document has a note: a digest of its content, or why its row could not be indexed. */

const FAILURE_NOTE = '!';

/** Lets `verify` tell a stale document without storing its content. */
export function digestOf({ fields, links = [], dormant }: Omit<Document, 'key'>): string {
  // Lengths keep the parts apart; escaping them as JSON would cost more than the hash.
  let text = `${Number(dormant)}${links.length}`;
  for (const link of links) text += `,${link.length}:${link}`;
  for (const { field, values, stored } of fields.toSorted((a, b) => (a.field < b.field ? -1 : 1))) {
    for (const part of [field, stored ?? '', ...values]) text += `,${part.length}:${part}`;
    text += ';';
  }
  return hash('sha256', text, 'base64url').slice(0, 11);
}

/** Stands in for a row that could not be indexed. It keeps the links, so that a change gives it another try. */
export function failedDocument({ key, links = [] }: Pick<Document, 'key' | 'links'>, error: unknown): Document {
  return { key, fields: [], links: [...links, FAILED_LINK], dormant: true, note: FAILURE_NOTE + messageOf(error) };
}

/** Why a document's row could not be indexed; undefined when it could. */
export function failureOf(note: string | undefined): string | undefined {
  return note?.startsWith(FAILURE_NOTE) ? note.slice(FAILURE_NOTE.length) : undefined;
}
