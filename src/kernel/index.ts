/** The kernel: the few loops that WebAssembly's vectors run several times faster. It is AssemblyScript. */
export * from './batch';
export * from './lists';
export * from './postings';
export * from './reading';
export * from './records';
export * from './tags';
export { WORD } from './vocabulary';
export { WINDOW } from './window';
