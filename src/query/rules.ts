/** What an option, or a property of a query, may be. */
export interface Rule {
  /** Ends the sentence "It must be …". */
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

export const STRING: Rule = { expected: 'a string', accepts: value => typeof value === 'string' };

export const FLAG: Rule = { expected: 'true or false', accepts: value => typeof value === 'boolean' };

export const COUNT: Rule = {
  expected: 'a whole number from 0 up',
  accepts: value => Number.isSafeInteger(value) && (value as number) >= 0,
};

export const MINIMUM_SHOULD_MATCH: Rule = {
  expected: "a whole number or a share such as '75%'",
  accepts: value =>
    typeof value === 'string'
      ? /^-?\d{1,3}(\.\d+)?%$/.test(value) && Math.abs(parseFloat(value)) <= 100
      : Number.isSafeInteger(value),
};

export function oneOf(...values: (string | number)[]): Rule {
  const expected = values.map(value => (typeof value === 'string' ? `'${value}'` : value)).join(' or ');
  return { expected, accepts: value => values.includes(value as string) };
}

export function between(least: number, most: number, expected = `a number from ${least} to ${most}`): Rule {
  return { expected, accepts: value => typeof value === 'number' && value >= least && value <= most };
}

export function listOf(item: Rule, expected: string, leastLength = 0): Rule {
  return {
    expected,
    // `findIndex` visits the holes of a sparse array, which `every` would pass over.
    accepts: list => Array.isArray(list) && list.length >= leastLength && list.findIndex(x => !item.accepts(x)) < 0,
  };
}

export function optional({ expected, accepts }: Rule): Rule {
  return { expected, accepts: value => value === undefined || accepts(value) };
}
