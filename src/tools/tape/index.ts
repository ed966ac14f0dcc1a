/** SIMH .tap files that hold a tar archive. docs/tapes.md is the guide. */
export { createTape, type TapeInput } from './create.js';
export { readTape, type ReadTapeOptions, type TapeEntry } from './read.js';
