import { BadInput } from '../readPosting.js';
import { fieldsOf, type Row } from './Row.js';

/** The objects of JSON Lines. Keys that name no field are added to `skipped`. */
export function jsonRows(text: string, skipped: Set<string>): Row[] {
  const read = (json: string) => {
    if (!/^\s*\{/.test(json)) throw new BadInput('each line must be one JSON object, with no array around them');
    const record = JSON.parse(json) as object;
    const values = Object.values(record);
    return Object.fromEntries(fieldsOf(Object.keys(record), skipped).map((field, i) => [field, values[i]]));
  };
  return text.split('\n').flatMap((json, i) => (json.trim() ? { line: i + 1, read: () => read(json) } : []));
}
