// A to-do list. Usage: npx node dist/example-app/recipes/todo.js [query]
import 'reflect-metadata';
import { Entity, PrimaryKey, Property, ReflectMetadataProvider } from '@mikro-orm/decorators/legacy';
import { MikroORM } from '@mikro-orm/sqlite';
import { Searchable, SearchExtension, SearchField, SearchService } from 'mikro-orm-searchable';

@Entity()
@Searchable({ analyzer: 'english' })
class Task {
  @PrimaryKey() id!: number;
  @Property() @SearchField({ boost: 2 }) subject!: string;
  @Property() @SearchField() notes!: string;
  @Property() @SearchField() done!: boolean;
}

const orm = await MikroORM.init({
  entities: [Task],
  dbName: ':memory:',
  metadataProvider: ReflectMetadataProvider,
  extensions: [SearchExtension],
});
await orm.schema.update();
const em = orm.em.fork();
const searchService = new SearchService(em);

const timesheet = em.create(Task, { subject: 'Complete timesheet', notes: 'Due on Friday', done: false });
em.create(Task, { subject: 'Call the bank', notes: 'Have the old timesheets at hand', done: false });
em.create(Task, { subject: 'Water the plants', notes: 'The fern too', done: false });
await em.flush();

async function showOpenTasks(query: string): Promise<void> {
  const { total, results } = await searchService.search(Task, query, { where: { done: false } });
  console.log(`${total} open: ${results.map(task => task.subject).join(', ')}`);
}

const query = process.argv[2] ?? 'timesheets';
await showOpenTasks(query);
timesheet.done = true;
await em.flush(); // The next search knows.
await showOpenTasks(query);
await orm.close();
