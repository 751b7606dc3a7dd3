/* eslint-disable @typescript-eslint/no-require-imports -- Loading on first use must be synchronous. */
// CommonJS in both builds, for its `require`. Bundlers cannot follow the names given to `load`, so bundles stay small.

const fs = require('node:fs') as typeof import('node:fs');
const path = require('node:path') as typeof import('node:path');

export = {
  /** The English stemmer is always loaded, so bundles need its version too. */
  porter2Version: (require('porter2/package.json') as { version: string }).version,

  /** Named here, so that `english` works in a bundle too. */
  englishStopWords: () => (require('@orama/stopwords/english') as { stopwords: string[] }).stopwords,

  load: (name: string): unknown => require(name),

  /** The installed version of the package that holds a module. Many packages do not export their package.json. */
  versionOf(name: string): string {
    for (
      let folder = path.dirname(require.resolve(name));
      folder !== path.dirname(folder);
      folder = path.dirname(folder)
    ) {
      const file = path.join(folder, 'package.json');
      if (!fs.existsSync(file)) continue;
      const { version } = JSON.parse(fs.readFileSync(file, 'utf8')) as { version?: string };
      if (version !== undefined) return version;
    }
    throw new Error('it has no version');
  },
};
