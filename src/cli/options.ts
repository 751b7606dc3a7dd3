/** Every option, for `parseArgs` and for the help. `value` names the option's argument. */
export const OPTIONS = {
  config: { type: 'string', multiple: true, value: 'FILE', about: "The ORM's configuration file" },
  context: { type: 'string', value: 'NAME', about: 'Which configuration, where the file exports several' },
  contextName: { type: 'string', value: 'NAME', about: 'The same as --context' },
  schema: { type: 'string', value: 'NAME', about: 'The database schema' },
  json: { type: 'boolean', about: 'Print the result as JSON' },
  help: { type: 'boolean', short: 'h', about: 'Show this help' },
  limit: { type: 'string', value: 'N', about: 'How many to show' },
  offset: { type: 'string', value: 'N', about: 'How many hits to pass over' },
  syntax: { type: 'string', value: 'NAME', about: 'lenient (the default), strict or plain' },
  operator: { type: 'string', value: 'NAME', about: 'How bare words combine: or (the default), and' },
  fuzzy: { type: 'boolean', about: 'Tolerate typos' },
  'no-filters': { type: 'boolean', about: "Turn the ORM's default filters off" },
  repair: { type: 'boolean', about: 'Index the rows that differ again' },
  prefix: { type: 'string', value: 'TEXT', about: 'Only terms that start with this' },
  analyzer: { type: 'string', value: 'NAME', about: "A built-in analyzer, or one of the extension's" },
  entity: { type: 'string', value: 'NAME', about: "With --field: use this entity's analyzer" },
  field: { type: 'string', value: 'NAME', about: 'A text field of --entity' },
  query: { type: 'boolean', about: 'Analyze the text as a query' },
} as const;

export type OptionName = keyof typeof OPTIONS;

export const COMMON_OPTIONS: readonly OptionName[] = ['config', 'context', 'contextName', 'schema', 'json', 'help'];

export type OptionValues = {
  [Name in OptionName]?: Name extends 'config'
    ? string[]
    : (typeof OPTIONS)[Name]['type'] extends 'string'
      ? string
      : boolean;
};
