import { messageOf } from '../../errors.js';
import type { IndexDescription } from '../../service/inspection/types.js';
import type { SearchService } from '../../service/SearchService.js';
import type { ReindexProgress, VerifyReport } from '../../service/types.js';
import { HttpError } from '../exchange.js';

export const ACTIONS = ['reindex', 'verify', 'repair', 'optimize'] as const;

export type Action = (typeof ACTIONS)[number];

export interface Job {
  readonly action: Action;
  state: 'running' | 'done' | 'failed';
  progress?: ReindexProgress;
  report?: VerifyReport;
  error?: string;
}

/** The latest upkeep of each index that this process was asked for. A job outlives the request that starts it. */
export class Jobs {
  private readonly latest = new Map<string, Job>();

  constructor(private readonly service: SearchService) {}

  of(index: IndexDescription): Job | undefined {
    return this.latest.get(idOf(index));
  }

  start(index: IndexDescription, action: Action): Job {
    const previous = this.of(index);
    if (previous?.state === 'running') {
      throw new HttpError(409, `${index.entityName} is busy with '${previous.action}'. Wait for that to end.`);
    }
    const job: Job = { action, state: 'running' };
    this.latest.set(idOf(index), job);
    this.run(index.entityName as never, job).then(
      () => (job.state = 'done'),
      (error: unknown) => Object.assign(job, { state: 'failed', error: messageOf(error) }),
    );
    return job;
  }

  private async run(entity: never, job: Job): Promise<void> {
    if (job.action === 'reindex') await this.service.reindex(entity, { onProgress: now => (job.progress = now) });
    else if (job.action === 'optimize') await this.service.optimize(entity);
    else job.report = await this.service.verify(entity, { repair: job.action === 'repair' });
  }
}

/** One tenant must not see another's report. */
const idOf = ({ schema, entityName }: IndexDescription) => JSON.stringify([schema, entityName]);
