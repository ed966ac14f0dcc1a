/** What each word is filed under. The caller is asked, and its answer is kept, so the kernel knows no stop list and no hash. */
import { LF } from './window';

/** The caller reads the word from WORD, where it stands on a line of its own. */
declare function keyOfWord(): i32;
export const WORD = memory.data(8, 8);

/**
 * A bucket has the first four letters of four words, and then their keys. That is exact: two words that start
 * alike differ in their last two letters, and so in their buckets.
 */
const BUCKETS = memory.data(32 << 16, 32);
const KEYS_AT = 16;

/** A bit for each place in the bucket that holds these letters. */
function placesOf(bucket: usize, letters: u32): i32 {
  return i32x4.bitmask(i32x4.eq(v128.load(bucket), i32x4.splat(letters)));
}

/** In a full bucket the last place gives way, since the words that came early are the common ones. */
function learn(word: u64, bucket: usize): i32 {
  store<u64>(WORD, word);
  store<u8>(WORD + 8 - usize(clz(word) >> 3), LF);
  const place = bucket + 4 * ctz(placesOf(bucket, 0) | 8);
  store<u32>(place, u32(word));
  store<i32>(place, keyOfWord(), KEYS_AT);
  return load<i32>(place, KEYS_AT);
}

/** `word` is up to six letters and digits in lower case, the first in its low byte. */
export function keyOf(word: u64): i32 {
  const bucket = BUCKETS + 32 * (((u32(word) * 0x9e3779b1) >> 16) ^ u32(word >> 32));
  const places = placesOf(bucket, u32(word));
  return places ? load<i32>(bucket + 4 * ctz(places), KEYS_AT) : learn(word, bucket);
}
