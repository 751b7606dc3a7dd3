import type { Posting } from './entities/Posting.js';

/** Something that the user sent is wrong; the message says what. */
export class BadInput extends Error {}

type Reader = (value: unknown, name: string) => unknown;

const text: Reader = (value, name) => {
  if (typeof value !== 'string' && typeof value !== 'number' && value !== null)
    throw new BadInput(`${name} must be text`);
  if (String(value).includes('\0')) throw new BadInput(`${name} holds a NUL character`);
  return String(value ?? '').trim();
};

const required: Reader = (value, name) => {
  if (text(value, name) === '') throw new BadInput(`${name} is empty`);
  return text(value, name);
};

const amount: Reader = (value, name) => {
  const written = text(value, name) as string;
  if (written === '') return null;
  if (!/^\d{1,15}(\.\d+)?$/.test(written))
    throw new BadInput(`${name} must be a number such as 52000.50, not "${written}"`);
  return Number(written);
};

const day: Reader = (value, name) => {
  const written = text(value, name) as string;
  if (written === '') return null;
  const [date] = /^\d{4}-\d\d-\d\d(?=$|[T ]\d\d:)/.exec(written) ?? [];
  if (!date || !new Date(date).toJSON()?.startsWith(date)) {
    throw new BadInput(`${name} must be a date such as 2024-03-31, not "${written}"`);
  }
  return date;
};

const READERS: Record<keyof Posting, Reader> = {
  id: required,
  title: required,
  company: text,
  location: text,
  description: text,
  skills: text,
  category: text,
  salaryFrom: amount,
  salaryTo: amount,
  salaryFrequency: text,
  posted: day,
};

/** Checks the fields that a request or a record gives. */
export function readChanges(input: unknown): Partial<Posting> {
  if (typeof input !== 'object' || input === null || Array.isArray(input))
    throw new BadInput('a posting must be a JSON object');
  const given = Object.entries(READERS).filter(([name]) => Object.hasOwn(input, name));
  return Object.fromEntries(given.map(([name, read]) => [name, read((input as Record<string, unknown>)[name], name)]));
}

export function readPosting(input: unknown): Partial<Posting> & { title: string } {
  const { title, ...rest } = readChanges(input);
  if (title === undefined) throw new BadInput('title is missing');
  return { title, ...rest };
}
