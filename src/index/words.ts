/** Every word of every record, as keys for an index in memory: its first six letters, without case or accents. */
import { BACKSLASH, CR, DELETE, DOT, LF, PERCENT, SPACE } from '../base/ascii.js';
import { plainLines } from '../records/decode.js';
import { transcode } from '../records/encoding.js';
import { afterBlankLine, afterLineEnd, type Source } from '../records/source.js';
import { fold, piecesIn, wordsOf } from '../records/words.js';
import { Items } from './keys/items.js';
import { codeOf, KEY_LENGTH, RADIX, SYMBOLS } from './keys/key-code.js';
import { wordKey, type MemoryIndex } from './memory.js';

const BATCH_ITEMS = 4096;
const [LINE_END, UNUSUAL] = [-1, -2];
const CLASSES = SYMBOLS.map((symbol, byte) =>
  byte === LF || byte === CR ? LINE_END : byte === BACKSLASH || byte > DELETE ? UNUSUAL : symbol,
);

/** Its keys are those of the ASCII pieces of a line and, where the two differ, of the words too. */
export class WordScanner {
  private readonly items = new Items();
  private isUnusual = false;

  constructor(private readonly index: MemoryIndex) {}

  /** Adds the records from unit `start` of the source up to `end`. */
  scan(source: Source, start = 0, end = source.units.length): void {
    for (let at = start; at < end; this.items.clear()) {
      while (at < end && this.items.count < BATCH_ITEMS) at = this.record(source, at, end);
      this.index.add(this.items);
    }
  }

  /** Returns where the next record starts. */
  private record(source: Source, start: number, end: number): number {
    const { units, unitBytes } = source;
    let [at, next] = [start, -1];
    while (at < end && (next = units[at] === PERCENT ? -1 : afterBlankLine(units, at)) < 0) {
      const isField = units[at] === PERCENT && units[at + 2] === SPACE && CLASSES[units[at + 1]] > 0;
      this.isUnusual = unitBytes === 2 || (!isField && (units[at] === PERCENT || units[at] === DOT));
      const line = at;
      at = this.pieces(units, isField ? at + 3 : at);
      if (this.isUnusual) this.words(source, line, at);
    }
    next = Math.max(next, at);
    if (at > start)
      this.items.add((source.piece?.start ?? 0) + start * unitBytes, (next - start) * unitBytes);
    return next;
  }

  /** The hot loop: takes the pieces on the rest of a line, and returns where the next line starts. */
  private pieces(units: Uint8Array, at: number): number {
    const { items } = this;
    for (let code = 0, length = 0; ; at++) {
      const symbol = at < units.length ? CLASSES[units[at]] : LINE_END;
      if (symbol > 0) {
        if (length++ < KEY_LENGTH) code = (Math.imul(code, RADIX) + symbol) | 0;
        continue;
      }
      if (length > 0) items.addKey(code);
      code = length = 0;
      if (symbol === LINE_END) return at < units.length ? afterLineEnd(units, at) : at;
      if (symbol === UNUSUAL) this.isUnusual = true;
    }
  }

  /** The dialects differ in what starts a field, so a line is taken with and without its key letter. */
  private words({ bytes, unitBytes, encoding }: Source, start: number, end: number): void {
    const line = plainLines(transcode(bytes.subarray(start * unitBytes, end * unitBytes), encoding));
    const skips = /^%\w /.test(line) ? [2] : /^[%.]/.test(line) ? [0, 2, 3] : [0];
    for (const text of skips.map((skip) => line.slice(skip))) {
      for (const word of skips.length > 1 ? [...wordsOf(text), ...piecesIn(text)] : wordsOf(text))
        this.items.addKey(codeOf(wordKey(fold(word))) ?? 0);
    }
  }
}
