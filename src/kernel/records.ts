/**
 * Finds the keys of ordinary records: those whose lines end in LF or CR LF, whose key letters have a blank after
 * them, and which end with an empty line. It stops at any other, which is left to the plain scanner.
 */
import { EMPTY, FIELD_LINES, IGNORED, NO_KEY, ODD, Row, WINDOW_BYTES } from './contract';
import { afterShortRecords, nextStrange } from './usual';
import { keyOf } from './vocabulary';
import { accentsAt, CR, firstBits, lettersAt, LF, lineEndsAt, PERCENT, SPACE, WINDOW } from './window';

const LOWER_CASE: u64 = 0x2020202020202020;
/** Of 64 bytes, words may start in this many. The rest are there to tell their lengths. */
const STEP: usize = 56;

export const LINES = memory.data(4 * FIELD_LINES, 2);
/** A key takes at least two bytes of text, and a record three. */
export const KEYS = memory.data((4 * WINDOW_BYTES) / 2 + 4, 4);
export const ROWS = memory.data((4 * 6 * WINDOW_BYTES) / 3, 4);
export let rowCount = 0;
let keyCount = 0;

let truncate: u64 = 0;
let shortWords: u64 = 0;
let mindsAccents = false;
let maxKeys = 0;
let keyedBytes = 0;
let pieceBytes = 0;
let usualBytes: usize = 0;

/** src/index/keys/ordinary.ts says what these mean. */
export function setWords(length: u32, wantsShort: boolean, minds: boolean): void {
  truncate = length;
  shortWords = wantsShort ? u64.MAX_VALUE : 0;
  mindsAccents = minds;
}

export function setLimits(keys: i32, bytes: i32, piece: i32, usual: usize): void {
  maxKeys = keys;
  keyedBytes = bytes;
  pieceBytes = piece;
  usualBytes = usual;
}

/** Takes the keys from `at` up to `end`. False if there is an accent that matters. */
function takeWords(at: usize, end: usize): boolean {
  let count = keyCount;
  for (let isInWord: u64 = 0; at < end; at += STEP) {
    const inStep = firstBits(min(end - at, STEP));
    if (mindsAccents && accentsAt(at) & inStep) return false;
    const letters = lettersAt(at);
    const longEnough = shortWords | ((letters >> 1) & (letters >> 2));
    let starts = letters & ~((letters << 1) | isInWord) & longEnough & inStep;
    for (; starts; starts &= starts - 1) {
      const start = ctz(starts);
      const length = min(ctz(~(letters >> start)), truncate);
      const key = keyOf((load<u64>(at + usize(start)) | LOWER_CASE) & (u64.MAX_VALUE >> (64 - 8 * length)));
      store<i32>(KEYS + 4 * count, key);
      count += i32(key != NO_KEY);
    }
    isInWord = (letters >> (STEP - 1)) & 1;
  }
  keyCount = count;
  return true;
}

/** Writes the row of the record at `start`, and returns where the next one starts; or 0 if it is not ordinary. */
function takeRecord(start: usize): usize {
  const firstKey = keyCount;
  let kept = -1;
  let size = 0;
  let marks = 0;
  let isIgnored = 0;
  let unread = start;
  let at = start;
  for (let block = start; true; block += 64) {
    for (let ends = lineEndsAt(block); ends; ends &= ends - 1) {
      const end = block + usize(ctz(ends));
      if (load<u8>(end) == CR) {
        if (load<u8>(end + 1) != LF) return 0;
        size--;
        continue;
      }
      const isField = i32(load<u8>(at) == PERCENT);
      const line: i32 = load<u16>(
        LINES + 2 * select(FIELD_LINES + load<u8>(at, 1), i32(load<u8>(at)), isField),
      );
      if ((line & ODD) | (isField & i32(load<u8>(at, 2) != SPACE))) return 0;
      if (line & EMPTY) {
        if (!takeWords(unread, at)) return 0;
        kept = min((kept < 0 ? keyCount : kept) - firstKey, maxKeys) + firstKey;
        const row = ROWS + 4 * Row.Size * rowCount;
        store<i32>(row + 4 * Row.Start, start - WINDOW);
        store<i32>(row + 4 * Row.End, at - WINDOW);
        store<i32>(row + 4 * Row.Next, end + 1 - WINDOW);
        store<i32>(row + 4 * Row.KeyEnd, kept);
        store<i32>(row + 4 * Row.Lost, keyCount - kept);
        store<i32>(row + 4 * Row.Marks, marks);
        rowCount += i32(at > start);
        keyCount = kept;
        return end + 1;
      }
      if (shortWords && isField) store<u8>(at, SPACE, 1);
      isIgnored = select(line & IGNORED, isIgnored, isField);
      marks |= ((marks & line & 255) << 8) | (line & 255);
      const length = i32(end + 1 - at);
      size += length;
      if (isIgnored | i32(size > keyedBytes)) {
        if (!takeWords(unread, at)) return 0;
        if (size > keyedBytes && kept < 0) {
          if (!isIgnored && size - length + pieceBytes <= keyedBytes) return 0;
          kept = keyCount;
        }
        unread = isIgnored ? end + 1 : at;
      }
      at = end + 1;
    }
  }
  return 0;
}

/** Takes records from byte `start` of the window on, and returns where it stopped: at `end` if no sooner. */
export function takeRecords(start: usize, end: usize): usize {
  store<u16>(WINDOW + end, CR); // a CR with no LF after it
  rowCount = keyCount = 0;
  let at = WINDOW + start;
  for (let strange: usize = 0; true;) {
    if (usualBytes) {
      if (strange < at) strange = nextStrange(at, WINDOW + end);
      at = afterShortRecords(at, strange, usualBytes);
    }
    const next = takeRecord(at);
    if (!next) break;
    at = next;
  }
  return at - WINDOW;
}
