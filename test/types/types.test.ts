import { expect, test } from '@jest/globals';
import ts from 'typescript';

test('the compiler checks field names and types the results', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const file = 'test/types/searchOptions.ts';
  const program = ts.createProgram([file], { ...options, rootDir: '.', noEmit: true });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(problems.map(problem => ts.flattenDiagnosticMessageText(problem.messageText, '\n'))).toEqual([]);
});
