import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pages } from '../../support/docs.js';

const app = readFileSync('test/servers/docs/app.ts', 'utf8');
const appNames = [...app.matchAll(/^export (?:class|const) (\w+)/gm)].map(([, name]) => name);

/** Gives an example those parts of the application that it uses and does not declare. */
function complete(code) {
  const bare = code.replace(/\/\/.*|'.*?'/g, '');
  const taken = appNames.filter(
    name =>
      new RegExp(`(?<!\\w\\.)\\b${name}\\b`).test(bare) && !new RegExp(`^(class|const) ${name}\\b`, 'm').test(bare),
  );
  return `${taken.length > 0 ? `import { ${taken.join(', ')} } from './app.js';` : 'export {};'}\n${code}`;
}

/** Each TypeScript example as a module, named after its page and the line of its fence. */
export const examples = Object.fromEntries(
  pages.flatMap(page => {
    const text = readFileSync(page, 'utf8');
    return [...text.matchAll(/^ *```(?:ts|typescript)\n(.*?)^ *```/gms)].map(({ 1: code, index }) => [
      `${basename(page, '.md')}-${text.slice(0, index).split('\n').length}`,
      complete(code),
    ]);
  }),
);

export const files = {
  'app.ts': app,
  ...Object.fromEntries(Object.entries(examples).map(([name, code]) => [`${name}.ts`, code])),
};
