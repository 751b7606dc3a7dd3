/** The command line was wrong, as opposed to the work failing. */
export class UsageError extends Error {}

/** There is no ORM to open here. */
export class NoProject extends Error {
  static noOrm(): NoProject {
    return new NoProject('Cannot load @mikro-orm/core. Install this package in your project, and run it there.');
  }

  static noConfig(paths: readonly string[]): NoProject {
    const fix = 'Run this in your project, or pass --config FILE.';
    return new NoProject(`Found no MikroORM configuration at ${paths.join(', ')}. ${fix}`);
  }
}

export const cliErrors = {
  noLoader: (path: string) =>
    new Error(`Cannot load ${path} without a TypeScript loader. Install tsx, or pass the compiled file to --config.`),

  noContext: (path: string, context: string, count: number) =>
    new Error(
      `${path} exports ${count === 0 ? 'no' : 'more than one'} configuration for the context '${context}'. ` +
        'Name one with --context.',
    ),
};
