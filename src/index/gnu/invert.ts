/** Builds the lists of an index: one pass over the bytes that hashes as it goes, then a counting sort. */
import { CR, LF, PERCENT } from '../../base/ascii.js';
import { withRoom } from '../../base/growable.js';
import { afterBlankLine, afterLine, afterLineEnd, type Source } from '../../records/source.js';
import { PostingCollector } from '../collector.js';
import { Items } from '../keys/items.js';
import { hashOf, hashStep, slotOfHash, type GnuKeyRules } from './keys.js';

/** A tag is three numbers: a file, and the start and length of a record in it. */
export const TAG_WORDS = 3;
/** Ends a list, and stands in the table for a slot without one. */
export const NONE = -1;

export interface Inverted {
  readonly tags: Int32Array;
  /** For each used slot in turn, the numbers of its tags in rising order, then NONE. */
  readonly lists: Int32Array;
  /** Where each slot's list starts. */
  readonly table: Int32Array;
}

const NINE = 0x39;
const LINE_END = 1;
/** Work goes in batches: the compiler optimizes a function that returns sooner than one that loops on. */
const BATCH_BYTES = 1 << 12;

/** The lower-case form of each letter and digit, LINE_END for LF and CR, and 0 for what separates words. */
const CLASS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (/[A-Za-z0-9]/.test(character)) return character.toLowerCase().charCodeAt(0);
  return byte === LF || byte === CR ? LINE_END : 0;
});

export class Inverter {
  private tags: Int32Array = new Int32Array(0);
  private readonly postings: PostingCollector;
  /** The slots of the record being scanned. */
  private readonly keys = new Items();
  private readonly ignored = new Uint8Array(256);
  /** A filter on the low bits of the hash, so that few keys need comparing with the common words. */
  private readonly mayBeCommon = new Uint8Array(1 << 16);
  private readonly common = new Map<number, string[]>();

  /** The record being scanned: where it starts (NONE between records). */
  private start = NONE;
  private inIgnoredField = false;

  constructor(
    private readonly rules: GnuKeyRules,
    private readonly maxKeys: number,
    expectedBytes: number,
  ) {
    this.postings = new PostingCollector(rules.slots, expectedBytes);
    for (const name of rules.ignore) this.ignored[name.charCodeAt(0)] = 1;
    for (const word of rules.common) {
      const hash = hashOf(word);
      this.mayBeCommon[hash & 0xffff] = 1;
      this.common.set(hash, [...(this.common.get(hash) ?? []), word]);
    }
  }

  /** Adds each record of a file. */
  addRecords(file: number, source: Source, onProgress?: (fraction: number) => void): void {
    const { units } = source;
    for (let at = 0; at < units.length;) {
      at = this.scanLines(file, source, at, Math.min(at + BATCH_BYTES, units.length));
      onProgress?.(at / units.length);
    }
    this.endRecord(file, source, units.length);
  }

  /** Adds a file as one record, without fields. Its tag has no start and no length. */
  addWhole(file: number, { units }: Source): void {
    for (let at = 0; at < units.length && this.keys.keyCount < this.maxKeys;) at = this.scanWords(units, at);
    this.addTag(file, 0, 0);
  }

  finish(): Inverted {
    const { counts, itemCount } = this.postings;
    let length = 0;
    const table = counts.map((count) => (count === 0 ? NONE : (length += count + 1) - count - 1));
    const lists = new Int32Array(length).fill(NONE);
    this.postings.sortInto(lists, table);
    return { tags: this.tags.subarray(0, TAG_WORDS * itemCount), lists, table };
  }

  /** Scans the lines that start before `limit`, and returns where the next one starts. */
  private scanLines(file: number, source: Source, at: number, limit: number): number {
    const { units } = source;
    while (at < limit) {
      const next = units[at] === PERCENT ? NONE : afterBlankLine(units, at);
      if (next >= 0) {
        this.endRecord(file, source, at);
        at = next;
        continue;
      }
      if (units[at] !== PERCENT) at = afterByteOrderMark(source, at);
      if (this.start === NONE) {
        this.start = at;
        this.inIgnoredField = false;
      }
      if (units[at] === PERCENT && ++at < units.length) {
        this.inIgnoredField = this.ignored[units[at]] === 1;
        if (CLASS[units[at]] !== LINE_END) at++;
      }
      at = this.inIgnoredField ? afterLine(units, at) : this.scanWords(units, at);
    }
    return at;
  }

  /** Posts the keys on the rest of a line, and returns where the next line starts. */
  private scanWords(units: Uint8Array, at: number): number {
    const { truncate, shortest, slots } = this.rules;
    const end = units.length;
    while (at < end) {
      let character = CLASS[units[at]];
      if (character === LINE_END) return afterLineEnd(units, at);
      const start = at++;
      if (character === 0) continue;
      let hash = character;
      let length = 1;
      for (; at < end && (character = CLASS[units[at]]) > LINE_END; at++) {
        if (length < truncate) {
          hash = hashStep(hash, character);
          length++;
        }
      }
      if (length < shortest || this.keys.keyCount === this.maxKeys) continue;
      if (units[start] <= NINE && isDroppedNumber(units, start, length)) continue;
      if (this.mayBeCommon[hash & 0xffff] === 1 && this.isCommon(hash, units, start, length)) continue;
      this.keys.addKey(slotOfHash(hash, slots));
    }
    return end;
  }

  private isCommon(hash: number, units: Uint8Array, start: number, length: number): boolean {
    for (const word of this.common.get(hash) ?? []) {
      let same = 0;
      while (same < length && CLASS[units[start + same]] === word.charCodeAt(same)) same++;
      if (same === length && length === word.length) return true;
    }
    return false;
  }

  private endRecord(file: number, { unitBytes }: Source, end: number): void {
    if (this.start !== NONE) this.addTag(file, this.start * unitBytes, (end - this.start) * unitBytes);
    this.start = NONE;
  }

  private addTag(file: number, start: number, length: number): void {
    const { postings, keys } = this;
    const at = TAG_WORDS * postings.itemCount;
    const tags = (this.tags = withRoom(this.tags, at + TAG_WORDS));
    tags[at] = file;
    tags[at + 1] = start;
    tags[at + 2] = length;
    postings.add(postings.itemCount, keys.keys, 0, keys.keyCount);
    keys.clear();
  }
}

function isDroppedNumber(units: Uint8Array, start: number, length: number): boolean {
  for (let i = 1; i < length; i++) if (units[start + i] > NINE) return false;
  return length !== 4 || units[start] !== 0x31 || units[start + 1] !== NINE;
}

function afterByteOrderMark({ bytes, encoding }: Source, at: number): number {
  if (encoding === 'bytes')
    return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? at + 3 : at;
  const unit = encoding === 'utf-16le' ? bytes.readUInt16LE(2 * at) : bytes.readUInt16BE(2 * at);
  return unit === 0xfeff ? at + 1 : at;
}
