import { SearchError } from '../errors.js';

export const serviceErrors = {
  notRegistered: () =>
    new SearchError(
      'NOT_REGISTERED',
      'SearchService needs an EntityManager whose ORM has the extension. Add extensions: [SearchExtension] to the ' +
        'configuration, and pass orm.em or a fork of it.',
    ),

  registeredTwice: () =>
    new SearchError('INVALID_OPTION', "SearchExtension is in 'extensions' twice. Keep one, with all the options."),
};
