import { jest } from '@jest/globals';

// Elasticsearch's client requires these names for its tracing, and Jest resolves their .cjs files to the .mjs ones.
jest.mock('@opentelemetry/semantic-conventions', () => ({}));
