import { messageOf, SearchError, show } from '../../errors.js';
import type { SavedSearch } from './types.js';

export type SearchNames = Pick<SavedSearch, 'owner' | 'name' | 'entityName'>;

const label = ({ owner, name }: SearchNames) => `the saved search ${show(name)} of owner ${show(owner)}`;

export const savedErrors = {
  notFound: (owner: string, name: string) =>
    new SearchError('NOT_FOUND', `Owner ${show(owner)} has no saved search ${show(name)}. Save it first.`),

  notStorable: (path: string, what: string) =>
    new SearchError(
      'INVALID_OPTION',
      `A saved search cannot keep ${what} at '${path}'. Use plain values, dates, regular expressions or flushed ` +
        'entities, and put raw SQL in a filter of the entity.',
    ),

  contextualFilter: (entity: string) =>
    new SearchError(
      'UNSUPPORTED',
      `A filter on ${entity} depends on more than its parameters, or exists only in this entity manager, so a saved ` +
        'search cannot repeat it later. Give it all that it needs as parameters, or turn it off and use where.',
      { entityName: entity },
    ),

  sessionContext: () =>
    new SearchError(
      'UNSUPPORTED',
      'A saved search cannot keep a session context for row-level security. Save it with alerts: false, and run it ' +
        "in its owner's session.",
    ),

  fixedOption: (option: string) =>
    new SearchError(
      'INVALID_OPTION',
      `The option '${option}' is part of the saved search. Save it again to change it.`,
    ),

  newerForm: (version: unknown) =>
    new SearchError(
      'UNSUPPORTED_FORMAT',
      `It is stored in form ${show(version)}, which a newer release wrote. Upgrade mikro-orm-searchable.`,
    ),

  lostFilter: (filter: string) => new SearchError('INVALID_OPTION', `There is no filter '${filter}' any more.`),

  broken: (search: SearchNames, cause: unknown) =>
    new SearchError(
      'BROKEN_SAVED_SEARCH',
      `Cannot run ${label(search)}; it is kept until it is saved again or removed. ${messageOf(cause)}`,
      { entityName: search.entityName, cause },
    ),

  undelivered: (search: SearchNames, key: unknown, attempts: number, cause: unknown) =>
    new SearchError(
      'ALERT_FAILED',
      `Gave up on telling onMatch that ${search.entityName} ${String(key)} matches ${label(search)}, after ${attempts} ` +
        `attempts: ${messageOf(cause)}`,
      { entityName: search.entityName, key, cause },
    ),

  secondHandler: () =>
    new SearchError(
      'UNSUPPORTED',
      'This ORM has an onMatch handler already. Set one at start-up, or call the function that onMatch returned first.',
    ),
};
