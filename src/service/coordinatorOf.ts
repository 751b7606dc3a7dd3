import type { EntityManager } from '@mikro-orm/core';
import { Coordinator } from '../sync/Coordinator.js';
import { serviceErrors } from './errors.js';

export const EXTENSION_NAME = 'mikro-orm-searchable';

/** Holds the coordinator, which is replaced when a closed ORM is used again. */
export interface Installed {
  coordinator(): Coordinator;
}

export function coordinatorOf(em: EntityManager): Coordinator {
  const installed = (em as Partial<EntityManager> | undefined)?.config?.getExtension<Installed>(EXTENSION_NAME);
  if (!installed) throw serviceErrors.notRegistered();
  return installed.coordinator();
}

/** False when the extension came from the other of the two builds, ES module and CommonJS. */
export function isOfThisBuild(em: EntityManager): boolean {
  return coordinatorOf(em) instanceof Coordinator;
}
