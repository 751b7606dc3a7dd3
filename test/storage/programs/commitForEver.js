// Commits one document after another to a folder, and prints the key of each that is durable.
import { writeSync } from 'node:fs';
import { SearchIndex } from '../../../dist/esm/engine/SearchIndex.js';
import { fileStorage } from '../../../dist/esm/storage/fileStorage.js';

const [folder, name] = process.argv.slice(2);
for (let count = 0, end = Date.now() + 50_000; Date.now() < end;) {
  const index = await SearchIndex.open({ fields: { body: {} }, storage: fileStorage(folder) });
  index.put(`${name}-${count}`, { body: 'x' });
  try {
    await (count % 3 === 2 ? index.optimize() : index.commit());
    writeSync(1, `${name}-${count++}\n`);
  } catch (error) {
    if (error.code !== 'COMMIT_CONFLICT') throw error;
  }
}
