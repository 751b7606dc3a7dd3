import { mkdtempSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { examples, files } from './docs/examples.js';
import { Project } from './install/Project.js';

// Inside the checkout, the package's name leads through its `exports` to the build.
const project = new Project(mkdtempSync(resolve('dist/docs-'))).write(files);
const OPTIONS = { experimentalDecorators: true, emitDecoratorMetadata: true, skipLibCheck: true, rootDir: '.' };

// An error at line N of `page-M.ts` is at line M + N - 1 of the page.
beforeAll(() => project.compile(Object.keys(files), OPTIONS), 300_000);
afterAll(() => rmSync(project.folder, { recursive: true }));

test.each(Object.keys(examples))('the example at %s compiles and runs', async name => {
  await expect(project.run('node', `${name}.js`)).resolves.not.toMatch(/error:/i);
});
