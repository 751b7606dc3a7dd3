const swc = module => [
  '@swc/jest',
  {
    module: { type: module },
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
    },
  },
];

const source = { '^(\\.{1,2}/.*)\\.c?js$': '$1' };
const mikroOrm6 = name => `<rootDir>/test/mikro-orm-6/node_modules/@mikro-orm/${name}`;

const common = {
  testEnvironment: '<rootDir>/test/support/environment.js',
  transform: { '\\.ts$': swc('es6'), '\\.cts$': swc('commonjs') },
  extensionsToTreatAsEsm: ['.ts'],
  moduleFileExtensions: ['js', 'mjs', 'cjs', 'ts', 'cts', 'json', 'node'],
  moduleNameMapper: source,
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/.cache'],
};

/** MikroORM 6 is CommonJS, so its run also covers the source as CommonJS. */
const onMikroOrm6 = {
  ...common,
  transform: { '\\.c?ts$': swc('commonjs') },
  extensionsToTreatAsEsm: [],
  moduleNameMapper: {
    '^@mikro-orm/(core|decorators/legacy)$': mikroOrm6('core'),
    '^@mikro-orm/sqlite$': mikroOrm6('better-sqlite'),
    '^@mikro-orm/postgresql$': mikroOrm6('postgresql'),
    ...source,
  },
};

const tests = folders => [`<rootDir>/test/${folders}/**/*.test.ts`];

export default {
  testTimeout: 60_000,
  projects: [
    { ...common, displayName: 'main', testMatch: tests('!(data|servers)') },
    {
      ...onMikroOrm6,
      displayName: 'mikro-orm-6',
      testMatch: [...tests('orm'), '<rootDir>/test/formats/stored.test.ts'],
    },
    { ...common, displayName: 'data', testMatch: tests('data') },
    { ...common, displayName: 'servers', testMatch: tests('servers') },
  ],
};
