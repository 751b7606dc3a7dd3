import { checkOptionNames, errors } from '../../errors.js';
import { COUNT, FLAG, listOf, STRING, type Rule } from '../../query/rules.js';

/** What to highlight, and how. */
export interface HighlightOptions<Name extends string = string> {
  /** Default: every text or keyword field in which something matched. */
  fields?: readonly Name[];
  /** The most fragments of one field. Default: 3. */
  fragments?: number;
  /** About how many characters a fragment has; 0 gives whole values. Default: 150. */
  fragmentSize?: number;
  /** Put before each match as it is. Default: `'<mark>'`. */
  preTag?: string;
  /** Default: `'</mark>'`. */
  postTag?: string;
  /** `false` leaves the text unescaped, for output that is not HTML. */
  escape?: boolean;
  /** Also gives each hit `highlightOffsets`. */
  offsets?: boolean;
}

export type Highlight<Name extends string = string> = boolean | readonly Name[] | HighlightOptions<Name>;

export type HighlightSettings = Required<Omit<HighlightOptions, 'fields'>> & Pick<HighlightOptions, 'fields'>;

const DEFAULTS = {
  fragments: 3,
  fragmentSize: 150,
  preTag: '<mark>',
  postTag: '</mark>',
  escape: true,
  offsets: false,
};

const RULES: Record<keyof HighlightOptions, Rule> = {
  fields: listOf(STRING, 'an array of field names'),
  fragments: { expected: 'a whole number from 1 up', accepts: value => COUNT.accepts(value) && value !== 0 },
  fragmentSize: COUNT,
  preTag: STRING,
  postTag: STRING,
  escape: FLAG,
  offsets: FLAG,
};

/** Checks the option `highlight` and fills in its defaults. Undefined when it is off. */
export function highlightSettings(highlight: Highlight | undefined): HighlightSettings | undefined {
  if (highlight === undefined || highlight === false) return undefined;
  if (highlight === true) return DEFAULTS;
  if (typeof highlight !== 'object' || highlight === null) {
    throw errors.invalidOption('highlight', 'true, a list of fields or an object', highlight);
  }
  const options = Array.isArray(highlight) ? { fields: highlight } : highlight;
  checkOptionNames(options, Object.keys(RULES));
  const given = Object.entries<unknown>({ ...options }).filter(([, value]) => value !== undefined);
  for (const [name, value] of given) {
    const { accepts, expected } = RULES[name as keyof HighlightOptions];
    if (!accepts(value)) throw errors.invalidOption(`highlight.${name}`, expected, value);
  }
  return { ...DEFAULTS, ...Object.fromEntries(given) };
}
