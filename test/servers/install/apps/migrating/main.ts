// Adds a row behind the ORM's back and counts the hits. Given the file of a combined cache, it starts from that.
import { readFileSync } from 'node:fs';
import { GeneratedCacheAdapter } from '@mikro-orm/core';
import { MikroORM } from '@mikro-orm/sqlite';
import { SearchService } from 'mikro-orm-searchable';
import { Item } from './entities/Item.js';
import config from './mikro-orm.config.js';

const [, , file] = process.argv;
const data = file && JSON.parse(readFileSync(file, 'utf8'));
const cache = data && { metadataCache: { enabled: true, adapter: GeneratedCacheAdapter, options: { data } } };

const orm = await MikroORM.init({ ...config, ...cache, debug: ['discovery'] });
const em = orm.em.fork();
await em.insert(Item, { subject: 'Complete timesheet', due: new Date('2024-03-01') });
const { total } = await new SearchService(em).search(Item, '+timesheets +due:[2024-01-01 TO *]');
console.log(`Found ${total}`);
await orm.close();
