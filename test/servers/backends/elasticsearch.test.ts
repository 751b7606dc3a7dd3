import { elasticsearch } from '../../../src/backends/elasticsearch/index.js';
import '../../backends/elasticClient.js';
import { serverSuite } from './serverSuite.js';

serverSuite('elasticsearch', elasticsearch);
