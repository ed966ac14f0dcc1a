/**
 * Finds the items of a file and their keys, in one pass over its bytes.
 *
 * V7 reads a line in pieces of at most 199 bytes, and takes keys from a piece only if it ends
 * within the record's first 499. The index must hold those keys and no others, so the scanner goes
 * piece by piece too: it takes a piece's words first, and gives them back if the piece ends too late.
 */
import { withRoom } from '../../base/growable.js';
import { CR, DELETE, DOT, LF, PERCENT, SPACE } from '../../base/ascii.js';
import { checkSize, MAX_RECORD_BYTES } from '../../records/limits.js';
import { afterBlankLine, afterLineEnd, lineNumberAt, type Source } from '../../records/source.js';
import { Items } from './items.js';
import {
  isLaterYear,
  isUnwantedNumber,
  KEY_LENGTH,
  KeySet,
  RADIX,
  STRAY_SYMBOLS,
  SYMBOLS,
} from './key-code.js';
import { KEYED_BYTES, type KeyRules } from './rules.js';

const PIECE_BYTES = 199;
const BATCH_ITEMS = 4096;
const LINE_END = -1;
/** A word of one or two letters is no key after one of these, nor before a full stop. */
const SPOILS_SHORT_WORD = new Uint8Array(256).map((_, byte) =>
  Number(".%,!#$&'();+:*".includes(String.fromCharCode(byte))),
);

export type StrayLetter = keyof typeof STRAY_SYMBOLS;

/** What V7's limits have cost. */
export interface Losses {
  keys: number;
  items: number;
  /** The byte at which the first such item starts. */
  first: number;
}

export class KeyScanner {
  readonly items = new Items();
  losses: Losses = { keys: 0, items: 0, first: 0 };
  private readonly common: KeySet;
  private readonly hasMoreYears: boolean;
  private readonly ignored = new Uint8Array(256);
  private readonly symbols = Int8Array.from(SYMBOLS);
  /** The word in hand, which may go on in the next piece, and the byte before it. */
  private code = 0;
  private length = 0;
  private lead = 0;
  /** The byte that ended the last key that the item has room for. */
  private leadAtLimit = 0;
  private keyLimit = 0;
  /** What turns a place in the source into a tag's offset: where the piece starts, less what V7 has not counted after NULs. */
  private shift = 0;

  constructor(private readonly rules: KeyRules) {
    this.common = new KeySet(rules.common);
    this.hasMoreYears = rules.years === '1000-2099';
    for (const letter of rules.ignoredFields) this.ignored[letter.charCodeAt(0)] = 1;
    this.symbols[LF] = LINE_END;
    if (!rules.onlyLineFeedsEndLines) this.symbols[CR] = LINE_END;
  }

  takeForLetters(bytes: readonly StrayLetter[]): void {
    for (const byte of [0x84, 0xfe] as const)
      this.symbols[byte] = bytes.includes(byte) ? STRAY_SYMBOLS[byte] : 0;
  }

  /** Hands over the items that have keys, a batch at a time. */
  scan(source: Source, take: (items: Items) => void): void {
    const { items } = this;
    items.clear();
    this.losses = { keys: 0, items: 0, first: 0 };
    if (!source.piece?.start) this.lead = 0;
    this.shift = source.piece?.start ?? 0;
    if (this.rules.wholeFile) this.wholeFile(source);
    for (let at = 0; at < source.units.length && !this.rules.wholeFile;) {
      at = this.record(source, at);
      if (items.count < BATCH_ITEMS) continue;
      take(items);
      items.clear();
    }
    if (items.count > 0) take(items);
  }

  /** The keys of each item of a small source. */
  keysOf(source: Source): string[][] {
    const keys: string[][] = [];
    this.scan(source, (items) => {
      for (let item = 0; item < items.count; item++) keys.push(items.keysOf(item));
    });
    return keys;
  }

  private wholeFile({ units, bytes }: Source): void {
    this.beginItem();
    let at = 0;
    while (at < units.length && this.items.keyCount <= this.keyLimit) {
      const end = Math.min(at + PIECE_BYTES, units.length);
      at = Math.min(this.words(units, at, end) + 1, end);
    }
    if (at === units.length && !this.rules.losesLastWord) this.endWord();
    this.endItem(0, bytes.length, this.items.keyCount, 0);
  }

  /** Scans the record at `start`, and returns where the next one starts. */
  private record(source: Source, start: number): number {
    const { units, unitBytes } = source;
    const { items, rules } = this;
    const offset = start * unitBytes + this.shift;
    this.beginItem();
    let at = offset === 0 && !rules.stopsAtNul ? markLength(source) : start;
    let size = this.plainLines(units, at);
    at += size;
    let { lead } = this;
    let kept = items.keyCount;
    let lost = 0;
    let field = 0;
    let atLineStart = true;
    while (at < units.length) {
      if (atLineStart || rules.piecesAreLines) {
        const first = units[at];
        if (first === PERCENT || first === DOT) field = at + 1 < units.length ? units[at + 1] : 0;
        else if (first <= SPACE || first >= DELETE) {
          const next = !rules.onlyEmptyLinesSeparate ? afterBlankLine(units, at) : first === LF ? at + 1 : -1;
          if (next >= 0) {
            if (size < KEYED_BYTES && !this.ignored[field]) {
              if (this.length > 0) this.endWord();
              kept = items.keyCount;
              lead = LF;
            }
            at = next;
            break;
          }
        }
      }
      const limit = Math.min(at + PIECE_BYTES, units.length);
      const counted = rules.stopsAtNul ? beforeNul(units, at, limit) : limit;
      let end = this.ignored[field] ? this.lineEnd(units, at, counted) : this.words(units, at, counted);
      size += Math.min(end + 1, counted) - at;
      if (end === counted && counted < limit) {
        end = this.lineEnd(units, counted, limit);
        this.shift -= Math.min(end + 1, limit) - counted;
      }
      atLineStart = end < limit;
      at = !atLineStart ? limit : units[end] === LF ? end + 1 : afterLineEnd(units, end);
      if (at === units.length && !rules.losesLastWord) this.endWord();
      if (size <= KEYED_BYTES) {
        kept = items.keyCount;
        lead = this.lead;
      } else {
        lost += items.keyCount - kept;
        items.keyCount = kept;
      }
    }
    if ((at - start) * unitBytes > MAX_RECORD_BYTES)
      refuseRecord(source, offset, at * unitBytes + this.shift);
    this.lead = lead;
    this.endItem(offset, at * unitBytes + this.shift, kept, lost);
    return at;
  }

  /** The short cut: takes a record's first lines in one go, up to any that needs a closer look. Returns their size. */
  private plainLines(units: Uint8Array, start: number): number {
    const { items, rules, lead } = this;
    if (rules.piecesAreLines || !this.isPlain(units, start)) return 0;
    const { keyCount } = items;
    const limit = Math.min(start + KEYED_BYTES, units.length - 1);
    const end = this.words(units, start, limit, true);
    if (end < limit && units[end] === LF) return end + 1 - start;
    items.keyCount = keyCount;
    this.code = this.length = 0;
    this.lead = lead;
    return 0;
  }

  /** Whether the line at `at` is surely neither blank nor the start of an ignored field. */
  private isPlain(units: Uint8Array, at: number): boolean {
    const first = units[at];
    return first === PERCENT || first === DOT
      ? at + 1 < units.length && this.ignored[units[at + 1]] === 0
      : first > SPACE && first < DELETE;
  }

  private beginItem(): void {
    this.code = this.length = 0;
    this.keyLimit = this.items.keyCount + this.rules.maxKeys;
  }

  private endItem(start: number, end: number, kept: number, lost: number): void {
    const { items, losses, keyLimit } = this;
    if (kept >= keyLimit) {
      lost += kept - keyLimit;
      this.lead = this.leadAtLimit;
    }
    items.keyCount = Math.min(kept, keyLimit);
    if (items.keyCount > items.keyStart(items.count)) items.add(start, end - start);
    if (lost === 0) return;
    losses.keys += lost;
    if (losses.items++ === 0) losses.first = start;
  }

  private endWord(): void {
    this.words(NEWLINE, 0, 1);
  }

  private lineEnd(units: Uint8Array, at: number, limit: number): number {
    while (at < limit && this.symbols[units[at]] !== LINE_END) at++;
    return at;
  }

  /** The hot loop: takes the keys up to `limit` or a line's end, past which `runsOn` lets it go on into a plain line. Returns where it stopped. */
  private words(units: Uint8Array, at: number, limit: number, runsOn = false): number {
    const { items, symbols, common, keyLimit } = this;
    const { minLength } = this.rules;
    const { hasMoreYears } = this;
    if (items.keyCount + KEYED_BYTES > items.keys.length)
      items.keys = withRoom(items.keys, items.keyCount + KEYED_BYTES);
    const { keys } = items;
    let { keyCount } = items;
    let { code, length, lead } = this;
    for (; at < limit; at++) {
      const byte = units[at];
      const symbol = symbols[byte];
      if (symbol > 0) {
        if (length < KEY_LENGTH) {
          code = (Math.imul(code, RADIX) + symbol) | 0;
          length++;
        }
        continue;
      }
      if (length >= minLength) {
        const spoilt = length < 3 && (byte === DOT || SPOILS_SHORT_WORD[lead] === 1);
        const isNumber = isUnwantedNumber(code, length) && !(hasMoreYears && isLaterYear(code, length));
        if (!(spoilt || isNumber || common.has(code))) {
          keys[keyCount++] = code;
          if (keyCount === keyLimit) this.leadAtLimit = byte;
        }
      }
      code = length = 0;
      lead = byte;
      if (symbol < 0 && !(runsOn && byte === LF && this.isPlain(units, at + 1))) break;
    }
    items.keyCount = keyCount;
    this.code = code;
    this.length = length;
    this.lead = lead;
    return at;
  }
}

const NEWLINE = Buffer.of(LF);

function refuseRecord(source: Source, start: number, end: number): void {
  checkSize(`${source.name}:${lineNumberAt(source, start)}`, 'the record', end - start, MAX_RECORD_BYTES);
}

/** The length of a byte-order mark, in units. */
function markLength({ bytes, unitBytes }: Source): number {
  if (unitBytes === 2) return bytes[0] + bytes[1] === 0xff + 0xfe ? 1 : 0;
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
}

function beforeNul(units: Uint8Array, at: number, limit: number): number {
  while (at < limit && units[at] !== 0) if (units[at++] === LF) return limit;
  return at;
}
