import type { Posting } from './entities/Posting.js';

/** Something that the user sent is wrong; the message says what. */
export class BadInput extends Error {}

/** A posting as requests and files give it. */
export type PostingRecord = Omit<Pick<Posting, keyof typeof READERS>, 'company'> & { company: string };

type Reader = (value: unknown, name: string) => unknown;

export function readText(value: unknown, name: string): string {
  if (!['string', 'number'].includes(typeof (value ?? ''))) throw new BadInput(`${name} must be text`);
  if (String(value).includes('\0')) throw new BadInput(`${name} holds a NUL character`);
  return String(value ?? '')
    .toWellFormed()
    .replace(/\r\n?/g, '\n')
    .trim();
}

const required: Reader = (value, name) => {
  if (readText(value, name) === '') throw new BadInput(`${name} is empty`);
  return readText(value, name);
};

const amount: Reader = (value, name) => {
  const written = readText(value, name);
  if (written === '') return null;
  if (!/^\d{1,15}(\.\d+)?$/.test(written))
    throw new BadInput(`${name} must be a number such as 52000.50, not "${written}"`);
  return Number(written);
};

const day: Reader = (value, name) => {
  const written = readText(value, name);
  if (written === '') return null;
  const [date] = /^\d{4}-\d\d-\d\d(?=$|[T ]\d\d:)/.exec(written) ?? [];
  if (!date || !new Date(date).toJSON()?.startsWith(date)) {
    throw new BadInput(`${name} must be a date such as 2024-03-31, not "${written}"`);
  }
  return date;
};

/** One spelling for each, since "annual" decides whether a salary counts as yearly. */
const frequency: Reader = (value, name) => {
  const written = readText(value, name).normalize('NFKC').toLowerCase().replace(/\.$/, '');
  if (/^(per |a )?(annual|annum|year)(ly)?$/.test(written)) return 'Annual';
  return written.charAt(0).toUpperCase() + written.slice(1);
};

const degrees =
  (most: number): Reader =>
  (value, name) => {
    const written = readText(value, name);
    if (written === '') return null;
    if (Math.abs(Number(written)) <= most) return Number(written);
    throw new BadInput(`${name} must be a number from -${most} to ${most}, not "${written}"`);
  };

const READERS = {
  id: required,
  title: required,
  company: readText,
  location: readText,
  description: readText,
  skills: readText,
  category: readText,
  salaryFrom: amount,
  salaryTo: amount,
  salaryFrequency: frequency,
  posted: day,
  lat: degrees(90),
  lon: degrees(180),
};

export const FIELDS = Object.keys(READERS) as (keyof PostingRecord)[];

/** Checks the fields that a request or a record gives. */
export function readChanges(input: unknown): Partial<PostingRecord> {
  if (typeof input !== 'object' || input === null || Array.isArray(input))
    throw new BadInput('a posting must be a JSON object');
  const given = Object.entries(READERS).filter(([name]) => Object.hasOwn(input, name));
  return Object.fromEntries(given.map(([name, read]) => [name, read((input as Record<string, unknown>)[name], name)]));
}

/** Checks a whole posting. The fields that it leaves out are empty, but for the id. */
export function readPosting(input: unknown): Partial<PostingRecord> {
  const given = readChanges(input);
  if (given.title === undefined) throw new BadInput('title is missing');
  const optional = FIELDS.filter(name => READERS[name] !== required);
  return { ...readChanges(Object.fromEntries(optional.map(name => [name, null]))), ...given };
}
