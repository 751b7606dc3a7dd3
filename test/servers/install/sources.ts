import { readFileSync } from 'node:fs';

/** What each variant of the README's example prints. */
export const PRINTED = '1 Complete timesheet\n';

export const readmeExample = /```ts\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'))[1];

export const app = name => readFileSync(`test/servers/install/apps/${name}`, 'utf8');

/** Leaves the types to `emitDecoratorMetadata`, which tsx and standard decorators lack. */
export const withReflectedTypes = source =>
  `import 'reflect-metadata';\n${source}`
    .replace('Property }', 'Property, ReflectMetadataProvider }')
    .replace('extensions:', 'metadataProvider: ReflectMetadataProvider, extensions:')
    .replaceAll(/\{ type: '\w+' \}/g, '');

/** The changes that the README names, and a driver that needs no compiler on Node 20. */
export const forVersion6 = source =>
  source
    .replace('@mikro-orm/decorators/legacy', '@mikro-orm/core')
    .replace('@mikro-orm/sqlite', '@mikro-orm/libsql')
    .replace('schema.update()', 'schema.updateSchema()')
    .replace(/\/\/ 1 Complete timesheet\n$/, '$&await orm.close();\n');

/** CommonJS has no top-level `await`. */
export const forCommonJs = source =>
  source.replace(/^const \w+ = await .*/ms, body => `export const done = (async () => {\n${body}})();`);
