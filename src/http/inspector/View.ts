import type { IndexDescription } from '../../service/inspection/types.js';
import type { SearchService } from '../../service/SearchService.js';
import type { Exchange } from '../exchange.js';
import type { Html } from '../html.js';
import type { Job } from './Jobs.js';

/** One request for a view of one index. */
export interface Visit {
  readonly service: SearchService;
  readonly exchange: Exchange;
  readonly index: IndexDescription;
  readonly job: Job | undefined;
}

/** A tab of the inspector. A JSON client gets its facts, and a browser its controls above the rendered facts. */
export interface View<Facts = unknown> {
  readonly title: string;
  /** Shown also when the facts cannot be had, so that the request can be mended. */
  controls(visit: Visit): Html;
  facts(visit: Visit): Promise<Facts>;
  render(facts: Facts, visit: Visit): Html;
}
