import { expect, test } from '@jest/globals';
import { q } from '../../src/index.js';
import { newDatabase } from '../support/orm.js';
import { openPlaces, PLACES, PRAGUE } from './Place.js';

/** What every back end must do. `searchOptions` gives the extension's options. */
export function backendContract(searchOptions) {
  async function open(options?) {
    const app = await openPlaces(searchOptions(), options);
    await app.add(PLACES);
    return app;
  }
  const keysOf = ({ hits }) => hits.map(hit => hit.key);

  test('matches every kind of query', async () => {
    const { find, search, errors } = await open();
    const [coffe, hous] = [q.spanTerm('about', 'coffe'), q.spanTerm('about', 'hous')];
    const cases = [
      ['', [1, 2, 3, 4, 5]],
      ['cafe', [1]],
      ['c++', [2]],
      ['runs', [2]],
      ['virus info 搜索', [2, 3, 4]],
      ['info@example.com', [3]],
      ['+coffee -bar', [1, 3]],
      ['-coffee', [4, 5]],
      ['owner.name:novak', [1]],
      ['"coffee house"', [1]],
      ['about:"house in coffee"', [3]],
      ['about:"house coffee"', []],
      ['about:"house coffee"~1', [3]],
      ['"anti virus"', [2]],
      [q.phrasePrefix('about', 'coffee ho'), [1]],
      ['hear*', [4, 5]],
      ['name:h?art', [5]],
      ['name:/he[a-c]rt(h|x)/', [4]],
      ['name:hart~1', [5]],
      ['price:[11 TO 20]', [1, 5]],
      ['price:{* TO 11}', [3]],
      ['opened:2020-02', [2]],
      [q.term('tags', ''), [3]],
      [q.terms('tags', ['late', 'cake', 'a,b']), [1, 2]],
      [q.term('kind', PLACES[3].kind), [4]],
      [q.prefix('kind', '{!lucene}*:* ${'), [4]],
      [q.wildcard('kind', '*"/\\\\'), [4]],
      [q.range('kind', { gt: 'cafe', lte: PLACES[3].kind }), [4, 5]],
      [q.term('kind', '*'), []],
      [q.fuzzy('kind', 'winebar', { edits: 1 }), [5]],
      [q.exists('about'), [1, 2, 3, 4]],
      [q.exists('at'), [1, 2, 3]],
      [q.geoDistance('at', PRAGUE, 0), [1]],
      [q.geoDistance('at', PRAGUE, 200_000), [1, 2]],
      [q.geoBox('at', { south: -16.5, north: 0, west: 170, east: -170 }), [3]],
      [q.spanNear([hous, coffe], { slop: 1 }), [3]],
      [q.spanFirst(q.spanOr([hous, coffe]), 2), [2, 3]],
      [q.spanNot(coffe, q.spanNear([coffe, hous])), [2, 3]],
      [
        q.bool({
          should: [q.term('kind', 'cafe'), q.term('tags', 'view'), q.term('price', 11)],
          minimumShouldMatch: 2,
        }),
        [1],
      ],
      [q.disMax([q.term('kind', 'bar'), q.boost(q.term('price', 11), 0)]), [1, 2, 5]],
    ];
    for (const [query, keys] of cases) expect([query, await find(query)]).toEqual([query, keys]);
    for (const hidden of ['state:*', 'key:1', 'links:*', '_id:1', '{!lucene}x', '${x}', '\\', '"']) {
      expect([hidden, await find(hidden)]).toEqual([hidden, []]);
    }
    expect(keysOf(await search('heart', { fuzzy: true }))).toEqual([5, 4]);
    expect(keysOf(await search('bar OR river'))).toEqual([2, 1]);
    const scored = await search(
      q.disMax([q.constantScore(q.all(), 2), q.constantScore(q.term('kind', 'bar'), 5)], { tieBreaker: 0.5 }),
    );
    expect(scored.hits.map(hit => hit.score)).toEqual([6, 2, 2, 2, 2]);
    expect(errors).toEqual([]);
  });

  test('sorts, pages, counts facets and respects conditions', async () => {
    const { search, searcher, Place, Owner } = await open();
    const pages = async (load, limit = 1) => {
      const hits = [];
      for (let after, total; ;) {
        const page = await load({ limit, after });
        expect(page.total).toBe((total ??= page.total));
        hits.push(...page.hits);
        if (!(after = page.cursor)) return hits;
      }
    };
    for (const [orderBy, keys] of [
      [undefined, [1, 2, 3, 4, 5]],
      [{ name: 'asc' }, [3, 2, 1, 5, 4]],
      [{ price: 'desc' }, [2, 1, 5, 3, 4]],
      [{ price: 'asc nulls first', $key: 'desc' }, [4, 3, 5, 1, 2]],
      [{ tags: 'asc' }, [3, 1, 2, 4, 5]],
      [{ tags: 'desc', price: 'desc' }, [2, 1, 3, 5, 4]],
      [{ at: { from: PRAGUE } }, [1, 2, 3, 4, 5]],
      [{ at: { from: PRAGUE, direction: 'desc' } }, [3, 2, 1, 4, 5]],
    ]) {
      expect([orderBy, keysOf(await search('', { orderBy }))]).toEqual([orderBy, keys]);
      expect([orderBy, keysOf({ hits: await pages(page => search('', { orderBy, ...page })) })]).toEqual([
        orderBy,
        keys,
      ]);
    }
    const ranked = await search('coffee house bar heart');
    expect(keysOf({ hits: await pages(page => search('coffee house bar heart', page)) })).toEqual(keysOf(ranked));
    const [nearest] = (await search('', { orderBy: { at: { from: PRAGUE } }, offset: 1 })).hits;
    expect(nearest.stored).toEqual({ name: 'C++ bar', price: 111 });
    expect(Math.round(nearest.distance / 1000)).toBe(184);

    const joint = await pages(page => searcher().search([Place, Owner], '', page));
    expect(joint.map(hit => hit.entityName[0] + hit.key)).toEqual(['P1', 'O1', 'P2', 'O2', 'P3', 'P4', 'P5']);
    const both = await searcher().search([Place, Owner], 'stone kind:bar', {
      orderBy: { price: 'desc' },
      facets: ['kind'],
    });
    expect([keysOf(both), both.facets.kind.length]).toEqual([[2, 5, 2], 2]);

    const facets = {
      kind: { selected: ['cafe'], limit: 2 },
      tags: true,
      price: { ranges: [{ lt: 11 }, { gte: 11 }] },
      opened: { interval: 'month', timeZone: 'Europe/Prague' },
    };
    const buckets = (...pairs) => pairs.map(([value, count]) => ({ value, count }));
    const counted = await search('', { facets, facetStats: ['price'] });
    expect([keysOf(counted), counted.total]).toEqual([[1, 3], 2]);
    expect(counted.facets).toEqual({
      kind: buckets(['cafe', 2], ['bar', 1]),
      tags: buckets(['', 1], ['cake', 1], ['view', 1]),
      price: buckets(['*-11', 1], ['11-*', 1]),
      opened: buckets([new Date('2020-01-31T23:00:00Z'), 1], [new Date('2023-06-30T22:00:00Z'), 1]),
    });
    expect(counted.facetStats.price).toEqual({ count: 2, sum: 8.5, min: -2.5, max: 11, average: 4.25 });

    const visible = await search('hear*', { where: { hidden: false }, facets: ['kind'] });
    expect([keysOf(visible), visible.total, visible.facets.kind]).toEqual([[5], 1, buckets(['wine bar', 1])]);
    expect(await searcher().count(Place, 'coffee', { within: 'kind:cafe' })).toBe(2);
    expect(await searcher().count(Place, '', { where: { id: 99 } })).toBe(0);
  });

  test('highlights, suggests and finds similar items', async () => {
    const { orm, search, searcher, Place, errors } = await open();
    const [hit] = (await search('river', { highlight: ['about'] })).hits;
    expect(hit.highlights.about).toEqual(['The oldest of the coffee houses by the <mark>river</mark>']);
    expect(await searcher().suggest(Place, 'hear')).toEqual(expect.arrayContaining(['Heart', 'Hearth']));
    expect(await searcher().suggest(Place, 'hear', { where: { hidden: false } })).toEqual(['Heart']);
    expect(await searcher().didYouMean(Place, 'cofee rivr')).toBe('coffee river');
    expect(keysOf(await searcher().similar(await orm.em.fork().findOneOrFail(Place, 3)))[0]).toBe(1);
    expect(keysOf(await search('where are cocktails served late at night', { concept: true }))[0]).toBe(2);
    expect(errors).toEqual([]);
  });

  test('runs saved searches, and alerts to their new matches', async () => {
    const { searcher, service, add, change, save, Place, Owner, errors } = await open();
    const alerts = [];
    const news = () => service.sync().then(() => alerts.splice(0).sort());
    service.savedSearches.onMatch(({ search, key }) => void alerts.push(`${search.name} ${key}`));
    await searcher().savedSearches.save('anna', 'late', Place, 'late', { where: { hidden: false } });
    await searcher().savedSearches.save('anna', 'unowned', Place, '+price:11 -owner.name:*');
    expect(await news()).toEqual([]);
    await add([
      { id: 6, name: 'Late show' },
      { id: 7, name: 'Late secret', hidden: true },
    ]);
    expect(await news()).toEqual(['late 6']);
    expect(keysOf(await searcher().savedSearches.run('anna', 'late')).sort()).toEqual([2, 6]);
    await change(6, { name: 'Later show, still late' });
    await change(7, { hidden: false });
    expect(await news()).toEqual(['late 7']);
    // The journal does not name the places of a deleted owner, so only the index can find them.
    await save(em => em.remove(em.getReference(Owner, 2)));
    expect(await news()).toEqual(['unowned 5']);
    expect(errors).toEqual([]);
  });

  test('follows changes, relations and transactions', async () => {
    const { orm, find, change, save, sql, service, searcher, Place, Owner, errors } = await open();
    await change(5, { name: 'Lantern' });
    await save(async em => em.assign(await em.findOneOrFail(Owner, 1), { name: 'Anna Svoboda' }));
    await save(em => em.remove(em.getReference(Place, 2)));
    expect([await find('heart novak c++'), await find('lantern svoboda')]).toEqual([[], [1, 5]]);

    const rolledBack = orm.em.fork().transactional(async em => {
      em.create(Place, { id: 6, name: 'Annex', kind: 'cafe', price: 5 });
      em.assign(await em.findOneOrFail(Owner, 2), { name: 'Bob Marsh' });
      em.remove(em.getReference(Place, 3));
      await em.flush();
      expect([await find('annex marsh', em), await find('stone zed', em)]).toEqual([[5, 6], []]);
      const page = await searcher(em).search(Place, '', { orderBy: { price: 'asc' }, facets: ['kind'], limit: 2 });
      expect([keysOf(page), page.total, page.facets.kind[0]]).toEqual([[6, 1], 4, { value: 'cafe', count: 2 }]);
      expect(keysOf(await searcher(em).search(Place, '', { orderBy: { price: 'asc' }, after: page.cursor }))).toEqual([
        5, 4,
      ]);
      throw new Error('undo');
    });
    await expect(rolledBack).rejects.toThrow('undo');
    expect([await find('annex marsh'), await find('stone zed')]).toEqual([[], [3, 5]]);

    await sql("update place set name = 'Quay' where id = 1");
    await sql('delete from place where id = 4');
    expect(await service.verify(Place, { repair: true })).toEqual({
      missing: [],
      stale: [{ entityName: 'Place', key: 1 }],
      orphaned: [{ entityName: 'Place', key: 4 }],
    });
    await service.optimize(Place);
    expect(await find('quay hearth')).toEqual([1]);
    const stats = (await service.stats()).indexes.find(index => index.entityName === 'Place');
    expect([stats.documents, stats.bytes > 0]).toEqual([3, true]);
    expect(errors).toEqual([]);
  });

  test('rebuilds with no dip in results and no lost write, as a second instance sees it', async () => {
    const database = newDatabase();
    const { service, change, Place, errors } = await open({ database });
    const other = await openPlaces(searchOptions(), { database });
    expect(await other.find('')).toHaveLength(5);
    let rebuilding = true;
    const rebuilt = service.reindex(Place).finally(() => (rebuilding = false));
    for (let round = 0; rebuilding || round < 2; round++) {
      await change(1, { name: `round${round}` });
      expect([await other.find(`round${round}`), await other.find('')]).toEqual([[1], [1, 2, 3, 4, 5]]);
      await new Promise(setImmediate);
    }
    await rebuilt;
    expect(await service.verify(Place)).toEqual({ missing: [], stale: [], orphaned: [] });
    expect([...errors, ...other.errors]).toEqual([]);
  });
}
