import { solr } from '../../../src/backends/solr/index.js';
import { serverSuite } from './serverSuite.js';

serverSuite('solr', solr);
