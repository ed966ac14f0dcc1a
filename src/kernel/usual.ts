/** Passes over the usual records: those that are short, and whose words nothing breaks or joins. */
import { MOST_WANTED, WANTED_BYTES } from './contract';
import { CR, isByte, LF, lineEndsAt, PERCENT, SPACE, WINDOW } from './window';

const DOT: u8 = 46;
const BACKSLASH: u8 = 92;
/** Makes small letters of capitals, and leaves digits as they are. */
const SMALL: u64 = 0x2020202020202020;

/** Words of small letters and digits, each padded with zeros. */
export const WANTED = memory.data(MOST_WANTED * WANTED_BYTES, WANTED_BYTES);

/** Sets the top bit for a backslash or a byte above 127; or for the start of a field with no blank after its key letter, which V7 joins to the first word. */
function isStrange(at: usize): v128 {
  const startsLine = i8x16.le_s(v128.load(at - 1), i8x16.splat(CR));
  const startsField = v128.and(startsLine, v128.or(isByte(at, PERCENT), isByte(at, DOT)));
  const isAccent = v128.or(v128.load(at), isByte(at, BACKSLASH));
  return v128.or(isAccent, v128.andnot(startsField, isByte(at + 2, SPACE)));
}

function hasStrange(at: usize): boolean {
  const first = v128.or(isStrange(at), isStrange(at + 16));
  return i8x16.bitmask(v128.or(first, v128.or(isStrange(at + 32), isStrange(at + 48)))) != 0;
}

/** The first strange byte from `at` on, or `end`. */
function nextStrange(at: usize, end: usize): usize {
  while (at < end && !hasStrange(at)) at += 64;
  while (at < end && !i8x16.bitmask(isStrange(at))) at += 16;
  return min(at + ctz(i8x16.bitmask(isStrange(at))), end);
}

function isSmall(at: usize, letter: v128): v128 {
  return i8x16.eq(v128.or(v128.load(at), i64x2.splat(SMALL)), letter);
}

/** Where a word next stands, in either case, from `at` on; or `end`. It is compared only where its first and last letters are. */
function nextWord(word: u64, at: usize, end: usize): usize {
  const last = usize(63 - clz(word)) >> 3;
  const mask = u64.MAX_VALUE >> (56 - 8 * last);
  const head = i8x16.splat(i8(word));
  const tail = i8x16.splat(i8(word >> (8 * last)));
  for (; at < end; at += 32) {
    const low = i8x16.bitmask(v128.and(isSmall(at, head), isSmall(at + last, tail)));
    const high = i8x16.bitmask(v128.and(isSmall(at + 16, head), isSmall(at + 16 + last, tail)));
    for (let places = low | (high << 16); places; places &= places - 1)
      if (((load<u64>(at + ctz(places)) | SMALL) & mask) == word) return min(at + ctz(places), end);
  }
  return end;
}

/** Where the text from `at` on has had each of the `count` wanted words; or `end`. */
function afterWanted(count: i32, at: usize, end: usize): usize {
  let farthest = count > 0 ? at : end;
  for (let word = 0; word < count && farthest < end; word++)
    farthest = max(farthest, nextWord(load<u64>(WANTED + word * WANTED_BYTES), at, end));
  return farthest;
}

/** Where the last empty line ends that lies wholly from `from` up to `limit`; or `from`. */
function afterLastEmptyLine(from: usize, limit: usize): usize {
  for (let block = limit; block > from; block -= 62) {
    // Two line-end bytes in a row, from the last such pair back. Blocks overlap so that none is split.
    const ends = lineEndsAt(block - 64);
    for (let pairs = ends & (ends << 1) & ~3; pairs; pairs &= ~(u64(1) << (63 - clz(pairs)))) {
      const next = block - usize(clz(pairs));
      if (next <= from + 2) return from;
      const before = load<u8>(next - 2) == CR ? next - 3 : next - 2;
      if (load<u8>(next - 1) == LF && load<u8>(before) == LF) return next;
    }
  }
  return from;
}

/**
 * Where in the window the first record starts that is strange, is longer than `longest`, or does not end by `end`;
 * or, if there are `wanted` words, that has them all.
 */
export function skipUsual(start: usize, end: usize, longest: usize, wanted: i32): usize {
  store<u8>(WINDOW - 1, LF);
  for (let at = WINDOW + start, limit = at; ;) {
    limit = nextStrange(limit, min(at + longest, WINDOW + end));
    const next = afterLastEmptyLine(at, afterWanted(wanted, at, limit));
    if (next == at) return at - WINDOW;
    at = next;
  }
  return end;
}
