/** The tuned path of every scanner: runs of ordinary records go through the kernel. */
import { BACKSLASH, CR, DELETE, DOT, LF, PERCENT, SPACE } from '../../base/ascii.js';
import { EMPTY, FIELD_LINES, IGNORED, LONGEST_WORD, ODD, WINDOW_BYTES } from '../../kernel/contract.js';
import { marksOfField, marksOfLine } from '../../records/slips.js';
import type { Source } from '../../records/source.js';
import { arrayOf, startKernel, windowOf, type Kernel, type Setting } from '../../system/kernel.js';
import type { ItemArrays, Items } from './items.js';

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
  /** Whether an item takes in the blank line after its record. */
  readonly spansBlankLine: boolean;
  readonly maxKeys?: number;
  /** Keys come from lines that end within so many bytes. A line of which only a first piece does is not ordinary. */
  readonly keyedBytes?: number;
  readonly pieceBytes?: number;
  /** A record of no more than so many bytes may be left out, unless an index may have made other keys of its words. */
  readonly usualBytes?: number;
}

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
  /** Text that is read into this needs no copying. */
  readonly window: Buffer;
  /** For each of the records last read: how many keys lay past the limits, and the marks of its lines. */
  readonly losses: Int32Array;
  readonly marks: Int32Array;
  private readonly batch: ItemArrays;
  /** The part of the text that is in the window. */
  private from = 0;
  private to = 0;

  private constructor(private readonly kernel: Kernel) {
    const at = arrayOf.bind(null, kernel);
    this.window = windowOf(kernel);
    [this.losses, this.marks] = [at('LOSSES'), at('MARKS')];
    this.batch = { starts: at('STARTS'), lengths: at('LENGTHS'), keyEnds: at('KEY_ENDS'), keys: at('KEYS') };
  }

  /** `keyOf` is given a line of one word. Undefined if the kernel cannot run, or cannot read so. */
  static start(
    { ignore, ...reading }: Reading,
    keyOf: (line: Uint8Array) => number,
  ): OrdinaryRecords | undefined {
    const kernel = reading.truncate <= LONGEST_WORD ? startKernel(0, () => keyOf(word)) : undefined;
    if (!kernel) return undefined;
    const word: Uint8Array = Buffer.from(kernel.memory.buffer, kernel.WORD.value, LONGEST_WORD + 1);
    new Uint16Array(kernel.memory.buffer, kernel.LINES.value).set(tableOfLines(ignore));
    for (const [name, value] of Object.entries({ maxKeys: NO_LIMIT, keyedBytes: NO_LIMIT, ...reading }))
      kernel[name as Setting].value = Math.min(Number(value), NO_LIMIT);
    return new OrdinaryRecords(kernel);
  }

  /** Adds the ordinary records from `at` on to `items`, and returns where they end. A source is read from 0 on. */
  read({ units, piece }: Source, at: number, items: Items): number {
    const { kernel, window } = this;
    if (at === 0 || at >= this.to) {
      [this.from, this.to] = [at, Math.min(at + WINDOW_BYTES, units.length)];
      if (units.buffer !== window.buffer) units.copy(window, 0, at, this.to);
    }
    const { from } = this;
    const stop = kernel.takeRecords(at - from, this.to - from, (piece?.start ?? 0) + from, items.keyCount);
    items.addAll(this.batch, kernel.recordCount.value);
    return from + stop;
  }
}
