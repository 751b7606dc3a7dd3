// Compares the built package's public types with the reports in this folder. With --renew, it rewrites them.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const renew = process.argv.includes('--renew');
const entryPoints = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter(([, entry]) => entry.import)
  .map(([path, entry]) => ({ name: path.slice(2) || 'index', types: resolve(entry.import.types) }));

const configs = entryPoints.map(({ name, types }) =>
  ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { extends: './tsconfig.json', include: [], files: [types] } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'test/api',
        reportTempFolder: 'dist/api',
        // A type that is not exported is a promise all the same, when an export is made of it.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: { default: { logLevel: 'none' } },
        tsdocMessageReporting: { default: { logLevel: 'none' } },
      },
    },
  }),
);

const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: entryPoints.map(({ types }) => types),
});
const messageCallback = message => (message.handled = message.logLevel === 'info');
const options = { compilerState, localBuild: renew, printApiReportDiff: !renew, messageCallback };
if (configs.filter(config => !Extractor.invoke(config, options).succeeded).length > 0) {
  console.error('The public types have changed. If no user can break by it, run: npm run test:api -- --renew');
  process.exitCode = 1;
}
