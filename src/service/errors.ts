import { choices, SearchError } from '../errors.js';

export const serviceErrors = {
  notRegistered: () =>
    new SearchError(
      'NOT_REGISTERED',
      'SearchService needs an EntityManager whose ORM has the extension. Add extensions: [SearchExtension] to the ' +
        'configuration, and pass orm.em or a fork of it.',
    ),

  registeredTwice: () =>
    new SearchError('INVALID_OPTION', "SearchExtension is in 'extensions' twice. Keep one, with all the options."),

  noEntities: () => new SearchError('NOT_SEARCHABLE', 'The list of entities to search is empty. Name at least one.'),

  ownerUnknown: (entityName: string, owner: string, relation: string) =>
    new SearchError(
      'UNSUPPORTED',
      `${entityName} holds the links of ${owner}.${relation}, and its key does not say whose they are or were. Call ` +
        `index(${owner}, keys) for those that gained or lost one.`,
      { entityName },
    ),

  countTimedOut: (ms: number) =>
    new SearchError('TIMEOUT', `The count was not complete within ${ms} ms. Raise 'timeout', or narrow the query.`),

  notExposable: (field: string, known: readonly string[]) =>
    new SearchError(
      'UNKNOWN_FIELD',
      `There is no search field or scalar property '${field}' to expose. ${choices(field, known, 'Choices')}`,
      { field },
    ),

  hiddenProperty: (entityName: string, field: string) =>
    new SearchError('INVALID_OPTION', `${entityName}.${field} is hidden, so it cannot be exposed. Leave it out.`, {
      entityName,
      field,
    }),
};
