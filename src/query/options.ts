/** How a query string is read. `Name` is the type of a field's name. */
export interface QueryOptions<Name extends string = string> {
  /** How bare words combine. Default: `'or'`. */
  operator?: 'and' | 'or';
  /** Where bare words are looked for. Default: all text fields. */
  searchFields?: readonly Name[];
}

export const QUERY_OPTIONS = ['operator', 'searchFields'];
