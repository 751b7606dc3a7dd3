import { analysisErrors } from './errors.js';
import packages from './packages.cjs';

const loaded = new Map<string, { exports: unknown; version: string }>();

/** Loads a dependency that few applications need. `version` is its name and version, for signatures. */
export function loadPackage<T>(name: string): { exports: T; version: string } {
  try {
    if (!loaded.has(name))
      loaded.set(name, { exports: packages.load(name), version: `${name}@${packages.versionOf(name)}` });
  } catch (error) {
    throw analysisErrors.missingPackage(name, error);
  }
  return loaded.get(name) as { exports: T; version: string };
}
