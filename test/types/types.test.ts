import { expect, test } from '@jest/globals';
import ts from 'typescript';

const FILES = ['searchOptions', 'mappingOptions', 'handlerOptions'].map(name => `test/types/${name}.ts`);

test('the compiler checks field names and types the results', () => {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  const program = ts.createProgram(FILES, { ...options, rootDir: '.', noEmit: true });
  const problems = FILES.flatMap(file => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).toBe('');
});
