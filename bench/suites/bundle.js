// What the engine weighs in a bundle. Stemmers other than the English one load on demand, and stay out.
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printTable } from '../support/measure.js';

const { outputFiles } = buildSync({
  stdin: { contents: "export * from 'mikro-orm-searchable/engine';", resolveDir: '.' },
  bundle: true,
  minify: true,
  platform: 'node',
  format: 'esm',
  write: false,
});
const [{ contents }] = outputFiles;
printTable(
  ['', 'Minified, KB', 'Gzipped, KB'],
  [['/engine with standard and english', contents.length / 1000, gzipSync(contents).length / 1000]],
);
