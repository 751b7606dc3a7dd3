import { expect, test } from '@jest/globals';
import { opensearch } from '../../../src/backends/opensearch/index.js';
import { openPlaces } from '../../backends/Place.js';
import { eventually } from '../../support/orm.js';
import { start } from '../launchers/opensearch.js';

const BATCHES = 30;
const ROWS = 100;

test('two nodes with replicas lose no write when one is killed during an import', async () => {
  const cluster = await start({ nodeCount: 2 });
  try {
    const [survivor, victim] = cluster.nodes;
    const backend = opensearch({ url: [victim.url, survivor.url], shards: 2, replicas: 1, requestTimeout: 30_000 });
    const { add, change, service, find, Place, log, orm } = await openPlaces({ backend });
    await service.sync();
    const get = async path => (await fetch(`${survivor.url}/${path}`)).json();
    expect(await get('_cluster/health?wait_for_status=green&timeout=60s')).toMatchObject({ status: 'green' });
    const shards = await get('_cat/shards/search-place?format=json');
    expect(shards.filter(shard => shard.node === 'node-1')).toHaveLength(2);

    for (let batch = 0; batch < BATCHES; batch++) {
      await add(Array.from({ length: ROWS }, (_, i) => ({ id: batch * ROWS + i + 1, name: `imported batch${batch}` })));
      await change(1, { name: `latest${batch}` });
      // Feeding may fail while the cluster reorganizes itself. The journal then waits.
      const fed = service.sync().catch(error => expect(error.code).toBe('BACKEND_FAILED'));
      if (batch === BATCHES / 2) await victim.stop();
      await fed;
    }

    await eventually(() => service.sync());
    expect(await get('_cluster/health')).toMatchObject({ number_of_nodes: 1, status: 'yellow' });
    expect([(await find('imported')).length, await find(`latest${BATCHES - 1}`)]).toEqual([BATCHES * ROWS - 1, [1]]);
    expect(await service.verify(Place)).toEqual({ missing: [], stale: [], orphaned: [] });
    expect(log.filter(line => line.includes('Rebuilding'))).toEqual([]);
    await orm.close();
  } finally {
    await cluster.stop();
  }
}, 600_000);
