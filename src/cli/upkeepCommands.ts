import { keyText } from '../service/inspection/keyText.js';
import { countText, sizeText } from '../service/inspection/wording.js';
import type { Command, Outcome } from './Command.js';
import type { Invocation } from './Invocation.js';
import { ProgressBar, table } from './terminal.js';

export const reindex: Command = {
  about: "Rebuild one entity's index, or all; Ctrl-C keeps the old one",
  operands: ['[entity]'],
  options: [],
  example: 'Item',
  async run(invocation, [name]) {
    const service = await invocation.service();
    const entity = await invocation.entity(name);
    const bar = new ProgressBar(process.stderr);
    await service
      .reindex(entity, { signal: invocation.signal, onProgress: progress => bar.update(progress) })
      .finally(() => bar.clear());
    return statistics(invocation, name);
  },
};

export const verify: Command = {
  about: "Compare one entity's index, or all, with the database",
  operands: ['[entity]'],
  options: ['repair'],
  example: 'Item --repair',
  async run(invocation, [name]) {
    const { signal, options } = invocation;
    const service = await invocation.service();
    const report = await service.verify(await invocation.entity(name), { repair: options.repair, signal });
    const kinds = ['missing', 'stale', 'orphaned'] as const;
    const rows = kinds.flatMap(kind => report[kind].map(({ entityName, key }) => [entityName, keyText(key), kind]));
    if (rows.length === 0) return { facts: report, lines: ['The index agrees with the database.'] };
    const count = countText(rows.length, 'row');
    const verdict = options.repair ? `Repaired ${count}.` : `The index differs in ${count}. Mend it with --repair.`;
    return {
      facts: report,
      lines: [...table(['Entity', 'Key', 'Difference'], rows), verdict],
      failed: !options.repair,
    };
  },
};

export const optimize: Command = {
  about: "Merge one entity's index, or all, into one segment",
  operands: ['[entity]'],
  options: [],
  example: 'Item',
  async run(invocation, [name]) {
    await (await invocation.service()).optimize(await invocation.entity(name));
    return { ...(await statistics(invocation, name)), failed: false };
  },
};

export const stats: Command = {
  about: 'Show documents, segments, sizes, journal lag and failed rows',
  operands: ['[entity]'],
  options: [],
  example: '--json',
  async run(invocation, [name]) {
    await invocation.entity(name);
    return { ...(await statistics(invocation, name)), failed: false };
  },
};

async function statistics(invocation: Invocation, name: string | undefined): Promise<Outcome> {
  const { journalRows, indexes: all } = await (await invocation.service()).stats();
  const indexes = all.filter(index => name === undefined || index.entityName === name);
  const sizes = indexes.map(({ entityName, documents, segments, bytes, failed }) => {
    const deleted = segments.reduce((sum, segment) => sum + segment.deleted, 0);
    return [entityName, documents, deleted, segments.length, failed.length, sizeText(bytes)];
  });
  const failures = indexes.flatMap(({ failed }) => failed.map(row => [row.entityName, keyText(row.key), row.message]));
  const lines = [
    ...table(['Entity', 'Documents', 'Deleted', 'Segments', 'Failed', 'Size'], sizes),
    `Journal lag: ${countText(journalRows, 'row')}`,
    ...table(['Entity', 'Key', 'Why it is not indexed'], failures),
  ];
  return { facts: { journalRows, indexes }, lines, failed: failures.length > 0 };
}
