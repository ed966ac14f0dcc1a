/** What counts as a letter when refer works on names and queries. */
import type { Run } from '../../system/run.js';
import { decodeText, encodeText, isAscii, type ByteString } from '../../base/bytes.js';
import { isUtf8 } from '../../records/encoding.js';

/** V7's refer looks a byte above 127 up before the start of its table, where these pass for letters and digits. */
export const V7_LETTER = /[A-Za-z\xed\xef-\xf2\xf5-\xfe]/;
export const V7_DIGIT = /[0-9\xee\xf4]/;

/** Further back lie its open files, 8 bytes each; byte 0x80 falls in the seventh. */
function streamAt(byte: number): number {
  return Math.floor((byte - 256 + 179) / 8);
}

export class Letters {
  /** `v7Streams` says how many files V7 may have had open at once. Past them its table of files is all zeros. */
  constructor(
    private readonly run: Run,
    private readonly v7Streams: () => number = () => 0,
  ) {}

  /** Stops if V7's idea of a letter in `bytes` depends on the state of its open files. */
  check(bytes: ByteString): void {
    const stray = [...bytes].find(
      (byte) => byte >= '\x80' && streamAt(byte.charCodeAt(0)) < this.v7Streams(),
    );
    if (stray === undefined) return;
    const hex = stray.charCodeAt(0).toString(16);
    this.run.stop(
      `'${decodeText(bytes).trim()}': V7's refer reads stray memory to tell whether byte 0x${hex} is a letter`,
    );
  }

  /** Applies `change` to the characters of `bytes`. It is given a pattern that matches one letter. */
  edit(bytes: ByteString, change: (text: string, letter: string) => string): ByteString {
    if (this.run.keeps('accented-names')) {
      this.check(bytes);
      return change(bytes, V7_LETTER.source);
    }
    if (isAscii(bytes) || !isUtf8(bytes)) return change(bytes, '[A-Za-z]');
    return encodeText(change(decodeText(bytes), '\\p{L}\\p{M}*'));
  }

  /** The first `count` characters. */
  first(bytes: ByteString, count: number): ByteString {
    return this.run.keeps('accented-names')
      ? bytes.slice(0, count)
      : this.edit(bytes, (text) => charactersOf(text).slice(0, count).join(''));
  }

  last(bytes: ByteString, count: number): ByteString {
    return this.run.keeps('accented-names')
      ? bytes.slice(-count)
      : this.edit(bytes, (text) => charactersOf(text).slice(-count).join(''));
  }
}

function charactersOf(text: string): string[] {
  return isAscii(text) ? [...text] : (text.match(/\P{M}\p{M}*/gsu) ?? []);
}
