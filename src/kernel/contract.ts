/** The numbers on which the kernel and its callers agree. This file is both TypeScript and AssemblyScript. */

/** The most text that the kernel holds at once. */
export const WINDOW_BYTES = 262144;
/** The kernel loads a word as one 64-bit number. */
export const LONGEST_WORD = 8;
/** What a word that is no key is filed under. */
export const NO_KEY = -1;

/** The table of lines has an entry for each first byte, and from here on one for each key letter after a %. */
export const FIELD_LINES = 256;
/** An entry's low byte is the caller's own marks. Above it: the line starts a field that is passed over, is not ordinary, or ends a record. */
export const IGNORED = 256;
export const ODD = 512;
export const EMPTY = 1024;
