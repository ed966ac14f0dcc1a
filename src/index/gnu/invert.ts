/** Builds the lists of an index: one pass over the bytes that hashes as it goes, then a counting sort. */
import { withRoom } from '../../base/growable.js';
import { CR, LF, PERCENT } from '../../base/ascii.js';
import { afterBlankLine, afterLine, afterLineEnd, type Source } from '../../records/source.js';
import { hashOf, hashStep, slotOfHash, type KeyRules } from './keys.js';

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
  /** The length of each slot's list. */
  readonly counts: Int32Array;
}

const NINE = 0x39;
const LINE_END = 1;
/** Work goes in batches: the compiler optimizes a function that returns sooner than one that loops on. */
const BATCH_BYTES = 1 << 12;
const BATCH_TAGS = 1 << 7;

/** The lower-case form of each letter and digit, LINE_END for LF and CR, and 0 for what separates words. */
const CLASS = Uint8Array.from({ length: 256 }, (_, byte) => {
  const character = String.fromCharCode(byte);
  if (/[A-Za-z0-9]/.test(character)) return character.toLowerCase().charCodeAt(0);
  return byte === LF || byte === CR ? LINE_END : 0;
});

export class Inverter {
  private tags: Int32Array = new Int32Array(0);
  private tagCount = 0;
  /** The slots of each record's keys, record after record, and where each record's end. */
  private postings: Int32Array | Uint16Array;
  private ends: Int32Array = new Int32Array(0);
  private postingCount = 0;
  /** By slot: the length of its list, and the last record in it. */
  private readonly counts: Int32Array;
  private readonly lastTag: Int32Array;
  private readonly ignored = new Uint8Array(256);
  /** A filter on the low bits of the hash, so that few keys need comparing with the common words. */
  private readonly mayBeCommon = new Uint8Array(1 << 16);
  private readonly common = new Map<number, string[]>();

  /** The record being scanned: where it starts (NONE between records), and how many more keys it may have. */
  private start = NONE;
  private keysLeft = 0;
  private inIgnoredField = false;

  constructor(
    private readonly rules: KeyRules,
    private readonly maxKeys = 2 ** 30,
  ) {
    this.postings = new (rules.slots > 1 << 16 ? Int32Array : Uint16Array)(0);
    this.counts = new Int32Array(rules.slots);
    this.lastTag = new Int32Array(rules.slots).fill(NONE);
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
    this.reserve(units.length);
    for (let at = 0; at < units.length;) {
      at = this.scanLines(file, source, at, Math.min(at + BATCH_BYTES, units.length));
      onProgress?.(at / units.length);
    }
    this.endRecord(file, source, units.length);
  }

  /** Adds a file as one record, without fields. Its tag has no start and no length. */
  addWhole(file: number, { units }: Source): void {
    this.reserve(units.length);
    this.keysLeft = this.maxKeys;
    for (let at = 0; at < units.length && this.keysLeft > 0;) at = this.scanWords(units, at);
    this.addTag(file, 0, 0);
  }

  finish(): Inverted {
    const { counts, tagCount } = this;
    const table = new Int32Array(counts.length);
    const lists = new Int32Array(layOut(counts, table));
    const next = table.slice();
    for (let tag = 0; tag < tagCount; tag += BATCH_TAGS) {
      this.distribute(tag, Math.min(tag + BATCH_TAGS, tagCount), next, lists);
    }
    for (let slot = 0; slot < next.length; slot++) if (next[slot] !== NONE) lists[next[slot]] = NONE;
    return { tags: this.tags.subarray(0, TAG_WORDS * tagCount), lists, table, counts };
  }

  private distribute(first: number, limit: number, next: Int32Array, lists: Int32Array): void {
    const { postings, ends } = this;
    for (let tag = first, i = first > 0 ? ends[first - 1] : 0; tag < limit; tag++) {
      for (const end = ends[tag]; i < end; i++) lists[next[postings[i]]++] = tag;
    }
  }

  /** Untouched pages cost nothing, so there is room for the most keys possible, and for ample records. */
  private reserve(bytes: number): void {
    const records = this.tagCount + (bytes >> 6) + 1;
    this.postings = withRoom(this.postings, this.postingCount + (bytes >> 1) + 1);
    this.tags = withRoom(this.tags, TAG_WORDS * records);
    this.ends = withRoom(this.ends, records);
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
        this.keysLeft = this.maxKeys;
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
    const { truncate, shortest } = this.rules;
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
      if (length < shortest || this.keysLeft === 0) continue;
      if (units[start] <= NINE && !this.rules.allNumbers && isDroppedNumber(units, start, length)) continue;
      if (this.mayBeCommon[hash & 0xffff] === 1 && this.isCommon(hash, units, start, length)) continue;
      this.post(slotOfHash(hash, this.counts.length));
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

  private post(slot: number): void {
    this.keysLeft--;
    if (this.lastTag[slot] === this.tagCount) return;
    this.lastTag[slot] = this.tagCount;
    this.counts[slot]++;
    this.postings[this.postingCount++] = slot;
  }

  private endRecord(file: number, { unitBytes }: Source, end: number): void {
    if (this.start !== NONE) this.addTag(file, this.start * unitBytes, (end - this.start) * unitBytes);
    this.start = NONE;
  }

  private addTag(file: number, start: number, length: number): void {
    const at = TAG_WORDS * this.tagCount;
    if (at + TAG_WORDS > this.tags.length || this.tagCount === this.ends.length) this.reserve(0);
    const { tags } = this;
    tags[at] = file;
    tags[at + 1] = start;
    tags[at + 2] = length;
    this.ends[this.tagCount++] = this.postingCount;
  }
}

/** Gives each slot's list its place in `table`, and returns the length of them all. */
function layOut(counts: Int32Array, table: Int32Array): number {
  let length = 0;
  for (let slot = 0; slot < counts.length; slot++) {
    table[slot] = counts[slot] > 0 ? length : NONE;
    if (counts[slot] > 0) length += counts[slot] + 1;
  }
  return length;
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
