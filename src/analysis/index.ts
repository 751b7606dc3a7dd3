export { SearchError } from '../errors.js';
