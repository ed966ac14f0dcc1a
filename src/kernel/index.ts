/** The kernel: the few loops that WebAssembly's vectors run several times faster. It is AssemblyScript. */
export { KEYS, LINES, rowCount, ROWS, setLimits, setWords, takeRecords } from './records';
export { WORD } from './vocabulary';
export { WINDOW } from './window';
