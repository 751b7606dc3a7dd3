import { EntityManager } from '@mikro-orm/core';
import { getEntityManagerToken } from '@mikro-orm/nestjs';
import { Global, Module, type DynamicModule, type InjectionToken, type ModuleMetadata } from '@nestjs/common';
import { checkOptionNames, errors } from '../errors.js';
import { SearchService } from '../service/SearchService.js';

/** Options of `SearchModule.forRoot`. */
export interface SearchModuleOptions {
  /** The `contextName` of one of several ORMs. Inject its service by `getSearchServiceToken(contextName)`. */
  contextName?: string;
}

/** The token of the `SearchService` of a named ORM, for `@Inject`. */
export function getSearchServiceToken(contextName: string): string {
  return `${contextName}_SearchService`;
}

/**
 * Makes `SearchService` injectable everywhere. It is built on the injected entity manager, and so shares its scope
 * and follows the request context.
 *
 * ```ts
 * imports: [MikroOrmModule.forRoot({ ...config, extensions: [SearchExtension] }), SearchModule]
 * ```
 */
export class SearchModule {
  /** The module for one of several ORMs. */
  static forRoot(options: SearchModuleOptions = {}): DynamicModule {
    checkOptionNames(options, ['contextName']);
    const { contextName = '' } = options;
    if (typeof contextName !== 'string') throw errors.invalidOption('contextName', 'a string', contextName);
    if (contextName === '') return { module: SearchModule };
    const metadata = providing(getSearchServiceToken(contextName), getEntityManagerToken(contextName));
    return { module: NamedSearchModule, global: true, ...metadata };
  }
}

/** A class of its own, since `SearchModule` needs an unnamed ORM, which the app may not have. */
class NamedSearchModule {}

function providing(token: InjectionToken, entityManager: InjectionToken): ModuleMetadata {
  const useFactory = (em: EntityManager) => new SearchService(em);
  return { providers: [{ provide: token, useFactory, inject: [entityManager] }], exports: [token] };
}

Module(providing(SearchService, EntityManager))(SearchModule);
Global()(SearchModule);
