/** The kernel: the few loops that WebAssembly's vectors run several times faster. It is AssemblyScript. */
export * from './reading';
export * from './records';
export { WORD } from './vocabulary';
export { WINDOW } from './window';
