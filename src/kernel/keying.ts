/** The kernel with the part that makes keys. That part calls back, which costs a search too much to set up for nothing. */
export * from './index';
export * from './reading';
export * from './records';
export { WORD } from './vocabulary';
