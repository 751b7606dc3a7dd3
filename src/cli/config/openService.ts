import type { EntityManager } from '@mikro-orm/core';
import type { SearchService } from '../../service/SearchService.js';
import { readProject } from './project.js';

type Build = { SearchService: typeof SearchService };

/** The service of the build that the configuration loaded, since the two builds share no classes or buffers. */
export async function openService(em: EntityManager): Promise<SearchService> {
  const { isOfThisBuild } = await import('../../service/coordinatorOf.js');
  const build = isOfThisBuild(em)
    ? await import('../../service/SearchService.js')
    : (readProject().require('mikro-orm-searchable') as Build);
  return new build.SearchService(em);
}
