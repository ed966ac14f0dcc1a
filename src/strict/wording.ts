/** How V7's refer takes words from its lines, which lie in memory as C strings, one after another. */
import { decodeText, type ByteString } from '../base/bytes.js';
import { Wording, type LabelStyle } from '../cite/classic/wording.js';
import { atoi } from '../pdp11/word.js';
import type { Field } from '../records/fields.js';
import type { Run } from '../system/run.js';

/** V7's refer looks a byte above 127 up before the start of its table, where these pass for letters and digits. */
export const V7_LETTER = /[A-Za-z\xed\xef-\xf2\xf5-\xfe]/;
export const V7_DIGIT = /[0-9\xee\xf4]/;
const V7_LINES = 30;

/** A field, and for each of its lines the memory from there on: the line, a NUL, and the next line. */
interface FieldInMemory extends Field {
  readonly memories: ByteString[];
}

/** The C string that starts at `at`. */
export function stringAt(memory: ByteString, at: number): ByteString {
  const end = memory.indexOf('\0', at);
  return memory.slice(at, end < 0 ? undefined : end);
}

/** Where the blank before the last word is. V7 looks no further back than the key letter. */
function lastBlank(memory: ByteString, end: number): number {
  return Math.max(memory.lastIndexOf(' ', end), Math.min(2, end));
}

export class V7Wording extends Wording {
  /** Whether V7, looking at the line after the last, takes what an earlier citation left there for an author. */
  seemsAuthorAfter = false;

  /** `streams` says how many files V7 may have had open at once. Past them its table of files is all zeros. */
  constructor(
    run: Run,
    private readonly streams: () => number,
  ) {
    super(run, false);
  }

  /** Stops if V7's idea of a letter depends on the state of its open files, 8 bytes each; byte 0x80 falls in the seventh. */
  check(bytes: ByteString): ByteString {
    const stray = [...bytes].find(
      (byte) => byte >= '\x80' && Math.floor((byte.charCodeAt(0) - 77) / 8) < this.streams(),
    );
    if (stray === undefined) return bytes;
    const hex = stray.charCodeAt(0).toString(16);
    return this.run.stop(
      `'${decodeText(bytes).trim()}': V7's refer reads stray memory to tell whether byte 0x${hex} is a letter`,
    );
  }

  /** Only lines that end in a newline count. Any before the first field form one with no letter. */
  override fields(record: ByteString, own: ByteString): FieldInMemory[] {
    const lines = [record, own].flatMap((text) =>
      text
        .split('\n')
        .flatMap((line, at, all) => (at + 1 < all.length ? [[line, `${line}\0${all[at + 1]}\0`]] : [])),
    );
    if (lines.length >= V7_LINES) this.run.assertionAsV7('refer2.c', 141);
    const fields: FieldInMemory[] = [];
    for (const [line, memory] of lines) {
      const start = /^[%.]{0,2}/.exec(line)?.[0].length ?? 0;
      if (start > 0)
        fields.push({
          letter: memory[start],
          isMacro: start === 2,
          lines: [stringAt(memory, start + 1)],
          memories: [],
        });
      else if (fields.length === 0) fields.push({ letter: '', isMacro: false, lines: [line], memories: [] });
      else if (line !== '') fields[fields.length - 1].lines.push(line);
      fields[fields.length - 1].memories.push(memory);
    }
    return fields;
  }

  /** V7 looks only at a line's second byte, even if it continues a field. */
  override find(fields: readonly FieldInMemory[], letter: string): FieldInMemory[] {
    const found = fields.flatMap(({ memories }) => memories.filter((memory) => memory[1] === letter));
    return found.map((memory) => ({
      letter,
      isMacro: false,
      lines: [stringAt(memory, 2)],
      memories: [memory],
    }));
  }

  override isFollowed(fields: readonly FieldInMemory[], at: number): boolean {
    const next = fields[at].memories[1] ?? fields[at + 1]?.memories[0];
    return next === undefined ? this.seemsAuthorAfter : next[1] === 'A';
  }

  /** Every byte of the order is taken for a key letter, the counts too. */
  override keyFields(fields: readonly FieldInMemory[], order: ByteString): Field[] {
    const countAt = (at: number): number =>
      order[at] === '+' ? Infinity : Math.max(atoi(order.slice(at)), 1);
    return [...order].flatMap((letter, at) => this.find(fields, letter).slice(0, countAt(at + 1)));
  }

  override lastWord({ memories: [memory] }: FieldInMemory): ByteString {
    return stringAt(memory, lastBlank(memory, memory.indexOf('\0', 2)) + 1);
  }

  override surname({ memories: [memory] }: FieldInMemory): [ByteString, ByteString] {
    let blank = lastBlank(memory, memory.indexOf('\0', 2));
    if (memory[blank - 1] !== ',' && memory[blank + 1] !== '(')
      return [stringAt(memory, blank + 1), memory.slice(2, blank)];
    blank = lastBlank(memory, blank - 1);
    return [memory.slice(blank + 1).split(/[, \0]/, 1)[0], memory.slice(2, blank)];
  }

  override isInverted(): boolean {
    return false;
  }

  override title({ memories: [memory] }: FieldInMemory): ByteString {
    return stringAt(memory, 3);
  }

  override start(text: ByteString, length: number): ByteString {
    return text
      .replace(/[\x80-\xff].*/s, '')
      .slice(0, length)
      .replaceAll(' ', '-');
  }

  override abbreviated(
    name: ByteString,
    date: ByteString,
    { nameLength = 0, dateLength = 0 }: LabelStyle,
  ): ByteString {
    return (
      (nameLength > 0 ? name.slice(0, nameLength) : name) + (dateLength > 0 ? date.slice(-dateLength) : date)
    );
  }

  /** Escapes are not spared. */
  override smallCapitals(text: ByteString): ByteString {
    const upper = (word: string): string =>
      word.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) & ~0x20));
    return this.check(text).replace(
      new RegExp(`(${V7_LETTER.source})(${V7_LETTER.source}*)`, 'g'),
      (_, first: string, rest: string) => upper(first) + (rest && `\\s-2${upper(rest)}\\s+2`),
    );
  }

  /** V7's sort takes bytes as signed, which puts every accent before A. */
  override sortable(key: ByteString): ByteString {
    return key.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));
  }

  protected override initials(names: ByteString): ByteString {
    return super.initials(this.check(names), V7_LETTER.source);
  }
}
