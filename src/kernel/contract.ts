/** The numbers on which the kernel and its callers agree. This file is both TypeScript and AssemblyScript. */

/** The most text that the kernel holds at once. */
export const WINDOW_BYTES = 262144;
/** The kernel loads a word as one 64-bit number. */
export const LONGEST_WORD = 8;
/** What a word that is no key is filed under. */
export const NO_KEY = -1;

/** The table of lines has an entry for each first byte, and from here on one for each key letter after a %. */
export const FIELD_LINES = 256;
/** An entry's low byte is the caller's own marks. Above it: the line starts a field that is passed over, or it is not ordinary. */
export const IGNORED = 256;
export const ODD = 512;
export const EMPTY = 1024;

/** The words of the row that the kernel writes for each record. */
export const enum Row {
  Start,
  /** Where the blank line after it starts, and ends. */
  End,
  Next,
  /** How many keys have been written, its own included. */
  KeyEnd,
  /** How many keys lay past the limits. */
  Lost,
  /** The marks of its lines, and above them those that two lines had. */
  Marks,
  Size,
}
