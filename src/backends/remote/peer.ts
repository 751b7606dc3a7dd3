import type { ServerErrors } from './errors.js';

/** Loads an optional peer dependency. */
export function peer<Module>(name: string, errors: ServerErrors, load: () => Promise<Module>): Promise<Module> {
  return load().catch((error: unknown) => {
    throw /MODULE_NOT_FOUND/.test((error as { code?: string }).code ?? '') ? errors.missingPackage(name) : error;
  });
}
