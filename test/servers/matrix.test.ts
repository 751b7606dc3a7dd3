import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, test } from '@jest/globals';
import { useServer } from './support/useServer.js';

const SUITE_TIMEOUT = 1_200_000;
/** The random tests send thousands of statements, each a round trip here. */
const TEST_TIMEOUT = 240_000;

/** Runs the `files` of test/orm in another Jest, on this server. */
async function runSuite(project, url, files) {
  const args = [
    'run',
    '--silent',
    'jest',
    '--',
    '--selectProjects',
    project,
    '--testPathPatterns',
    `test/orm/${files}`,
  ];
  const options = { env: { ...process.env, TEST_DATABASE_URL: url }, maxBuffer: 2 ** 28 };
  const { stderr } = await promisify(execFile)(
    'npm',
    [...args, '--maxWorkers', '2', `--testTimeout=${TEST_TIMEOUT}`],
    options,
  );
  return stderr;
}

describe.each([
  ['postgresql', { 7: 'main', 6: 'mikro-orm-6' }, '.*'],
  ['mariadb', { 7: 'main' }, '.*'],
  // It shares its SQL with MariaDB, so it gets the files that lean most on the server.
  ['mysql', { 7: 'main' }, '(triggers|transactions|lifecycle|conditionsFromIndex)'],
])('on %s', (name, projects, files) => {
  const server = useServer(name);
  test.each(Object.entries(projects))(
    'the ORM suite passes with MikroORM %s',
    async (_major, project) =>
      expect(await runSuite(project, server.url, files)).toMatch(/^Tests: +(\d+) passed, \1 total$/m),
    SUITE_TIMEOUT,
  );
});
