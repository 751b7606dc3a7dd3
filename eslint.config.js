import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

/** What each folder of src/ may import, besides itself and errors.ts. See docs/architecture.md. */
const ENGINE = ['schema', 'analysis', 'query', 'storage'];
const MAY_IMPORT = {
  schema: [],
  analysis: [],
  query: ['schema'],
  storage: [],
  engine: ENGINE,
  backends: [...ENGINE, 'engine'],
  mapping: ['schema', 'analysis', 'orm'],
  sync: ['schema', 'analysis', 'storage', 'backends', 'mapping', 'orm'],
  service: [...ENGINE, 'engine', 'backends', 'mapping', 'sync', 'orm'],
  http: ['schema', 'query', 'service', 'orm'],
  nestjs: ['service', 'orm'],
  cli: ['service', 'orm'],
};

for (const entry of readdirSync(new URL('src', import.meta.url), { withFileTypes: true })) {
  if (entry.isDirectory() && !(entry.name in MAY_IMPORT)) throw new Error(`Say what src/${entry.name} may import.`);
}

const importDirection = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const forbidden = Object.keys(MAY_IMPORT).filter(other => other !== folder && !allowed.includes(other));
  const message = `src/${folder} may import only: ${allowed.join(', ') || 'errors.ts'}.`;
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join('|')})/`, message }];
  patterns.push({
    regex: '^\\.\\.?/(.*/)?index\\.js$',
    message: 'Entry points are for users. Import the file itself.',
  });
  if (!allowed.includes('orm')) patterns.push({ regex: '^@mikro-orm/', message });
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', '.cache', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    rules: {
      'no-undef': 'off',
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['src/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Synchronous code behind an asynchronous interface is `async`, so that it rejects rather than throws.
      '@typescript-eslint/require-await': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  importDirection,
);
