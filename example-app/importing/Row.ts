import { BadInput, FIELDS } from '../readPosting.js';

/** One record of a file. Reading it is put off, so that any fault can be given its line. */
export interface Row {
  line: number;
  read(): unknown;
}

/** "Salary From" and "salary_from" both name `salaryFrom`. */
export const fieldOf = (heading: string) =>
  FIELDS.find(field => field.toLowerCase() === heading.toLowerCase().replace(/[^a-z\d]/g, ''));

/** The field of each column or key, if it has one. */
export function fieldsOf(headings: string[], skipped: Set<string>) {
  const fields = headings.map(fieldOf);
  const twice = fields.find((field, i) => field && fields.indexOf(field) < i);
  if (twice) throw new BadInput(`${twice} is given twice`);
  for (const [i, heading] of headings.entries()) if (heading && !fields[i]) skipped.add(heading);
  return fields;
}
