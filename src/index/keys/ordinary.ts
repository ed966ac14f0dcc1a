/** The tuned path of every scanner: runs of ordinary records go through the kernel. */
import { BACKSLASH, CR, DELETE, DOT, LF, PERCENT, SPACE } from '../../base/ascii.js';
import { withRoom } from '../../base/growable.js';
import { EMPTY, FIELD_LINES, IGNORED, LONGEST_WORD, ODD, Row, WINDOW_BYTES } from '../../kernel/contract.js';
import { marksOfField, marksOfLine } from '../../records/slips.js';
import { startKernel, type Kernel } from '../../system/kernel.js';
import type { Items } from './items.js';

const NO_LIMIT = 1 << 30;

/** All that the kernel knows of a dialect. What a word is filed under, if anything, it asks. */
export interface Reading {
  /** The key letters of the fields to pass over. */
  readonly ignore: string;
  /** Only so many letters of a word count. */
  readonly truncate: number;
  /** Whether a word of one or two letters can be a key. */
  readonly wantsShortWords: boolean;
  /** A searched line with an accent or an escape is not ordinary. */
  readonly mindsAccents?: boolean;
  readonly maxKeys?: number;
  /** Keys come from lines that end within so many bytes. A line of which only a first piece does is not ordinary. */
  readonly keyedBytes?: number;
  readonly pieceBytes?: number;
  /** A record of no more than so many bytes may be left out, unless an index may have made other keys of its words. */
  readonly usualBytes?: number;
}

/** A record that the kernel has read. Its keys are the last in the batch. */
export type TakeRecord = (start: number, end: number, next: number, lost: number, marks: number) => void;

/** Whether every dialect takes this byte, after a %, for the name of a field. */
export function isKeyLetter(byte: number): boolean {
  return byte > SPACE && byte < DELETE && byte !== PERCENT && byte !== DOT && byte !== BACKSLASH;
}

/** A line that starts with anything but a printing character may look blank, and one with a full stop may be a field. */
function tableOfLines(ignore: string): Uint16Array {
  const table = new Uint16Array(2 * FIELD_LINES).fill(ODD);
  for (let byte = SPACE + 1; byte < DELETE; byte++) {
    if (byte !== DOT) table[byte] = marksOfLine(byte);
    const ignored = ignore.includes(String.fromCharCode(byte)) ? IGNORED : 0;
    if (isKeyLetter(byte)) table[FIELD_LINES + byte] = marksOfField(byte) | ignored;
  }
  table[LF] = table[CR] = EMPTY;
  return table;
}

export class OrdinaryRecords {
  private readonly window: Uint8Array;
  private readonly keys: Int32Array;
  private readonly rows: Int32Array;
  /** The part of the text that is in the window. */
  private from = 0;
  private to = 0;

  private constructor(private readonly kernel: Kernel) {
    const { buffer } = kernel.memory;
    this.window = new Uint8Array(buffer, kernel.WINDOW.value);
    this.keys = new Int32Array(buffer, kernel.KEYS.value);
    this.rows = new Int32Array(buffer, kernel.ROWS.value);
  }

  /** `keyOf` is given a line of one word. Undefined if the kernel cannot run, or cannot read so. */
  static start(reading: Reading, keyOf: (line: Uint8Array) => number): OrdinaryRecords | undefined {
    const { maxKeys = NO_LIMIT, keyedBytes = NO_LIMIT, pieceBytes = NO_LIMIT } = reading;
    const kernel = reading.truncate <= LONGEST_WORD ? startKernel(() => keyOf(word)) : undefined;
    if (!kernel) return undefined;
    const word: Uint8Array = Buffer.from(kernel.memory.buffer, kernel.WORD.value, LONGEST_WORD + 1);
    new Uint16Array(kernel.memory.buffer, kernel.LINES.value).set(tableOfLines(reading.ignore));
    kernel.setWords(reading.truncate, reading.wantsShortWords, reading.mindsAccents ?? false);
    kernel.setLimits(Math.min(maxKeys, NO_LIMIT), keyedBytes, pieceBytes, reading.usualBytes ?? 0);
    return new OrdinaryRecords(kernel);
  }

  /** Another text comes next. */
  forget(): void {
    this.from = this.to = 0;
  }

  /** Adds the keys of the ordinary records from `at` on to `items`, and returns where they end. */
  read(text: Uint8Array, at: number, items: Items, take: TakeRecord): number {
    const { kernel, rows } = this;
    if (at >= this.to) {
      [this.from, this.to] = [at, Math.min(at + WINDOW_BYTES, text.length)];
      this.window.set(text.subarray(at, this.to));
    }
    const { from } = this;
    const stop = from + kernel.takeRecords(at - from, this.to - from);
    const rowsEnd = Row.Size * kernel.rowCount.value;
    if (rowsEnd === 0) return stop;
    const { keyCount } = items;
    const keys = this.keys.subarray(0, rows[rowsEnd - Row.Size + Row.KeyEnd]);
    (items.keys = withRoom(items.keys, keyCount + keys.length)).set(keys, keyCount);
    for (let row = 0; row < rowsEnd; row += Row.Size) {
      items.keyCount = keyCount + rows[row + Row.KeyEnd];
      take(
        from + rows[row + Row.Start],
        from + rows[row + Row.End],
        from + rows[row + Row.Next],
        rows[row + Row.Lost],
        rows[row + Row.Marks],
      );
    }
    return stop;
  }
}
