export { BoardError } from '../lib/errors.ts';
