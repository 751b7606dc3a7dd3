import { opensearch } from '../../../src/backends/opensearch/index.js';
import { serverSuite } from './serverSuite.js';

serverSuite('opensearch', opensearch);
