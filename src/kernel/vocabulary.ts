/** What each word is filed under. The caller is asked once for each, so the kernel knows no stop list and no hash. */
import { LONGEST_WORD } from './contract';
import { LF } from './window';

/** The caller reads the word from WORD, where it stands on a line of its own. */
declare function keyOfWord(): i32;
export const WORD = memory.data(LONGEST_WORD + 1, 8);

/** An open table. An entry is a word, or 0 if it is free, and then its key. */
const BITS = 17;
const ENTRY_BYTES: usize = 12;
const TABLE_BYTES = ENTRY_BYTES << BITS;
const TABLE = memory.data(i32(TABLE_BYTES), 4);
const MOST_WORDS = 3 << (BITS - 2);
let wordCount = 0;

function entryOf(word: u64): usize {
  let entry = TABLE + ENTRY_BYTES * usize((word * 0x9e3779b97f4a7c15) >> (64 - BITS));
  while (load<u64>(entry) != word && load<u64>(entry) != 0) {
    entry += ENTRY_BYTES;
    if (entry == TABLE + TABLE_BYTES) entry = TABLE;
  }
  return entry;
}

/** A table that is nearly full starts afresh. */
function learn(word: u64): i32 {
  if (++wordCount == MOST_WORDS) {
    memory.fill(TABLE, 0, TABLE_BYTES);
    wordCount = 0;
  }
  store<u64>(WORD, word);
  store<u8>(WORD + LONGEST_WORD - usize(clz(word) >> 3), LF);
  const entry = entryOf(word);
  store<u64>(entry, word);
  store<i32>(entry, keyOfWord(), 8);
  return load<i32>(entry, 8);
}

/** `word` is up to eight letters and digits in lower case, the first in its low byte. */
export function keyOf(word: u64): i32 {
  const entry = entryOf(word);
  return load<u64>(entry) == word ? load<i32>(entry, 8) : learn(word);
}
