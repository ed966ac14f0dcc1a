/** Labels such as Ker75a, and the keys by which a list is sorted. */
import { atoi } from '../flags.js';
import type { Run } from '../run.js';
import { encodeText, isAscii, type ByteString } from '../text/bytes.js';
import { guessText } from '../text/encoding.js';
import { withoutAccents } from '../text/fold.js';
import { isField, type FieldLine } from './fields.js';
import type { Letters } from './letters.js';
import type { Names } from './names.js';

/** What V7's printf makes of a missing field. */
export const V7_MISSING = '(null)';
const V7_LABELS = 100;
export const V7_LABEL_BYTES = 2000;
const V7_SORT_WORD_BYTES = 49;

export interface LabelStyle {
  /** -l3: how much of the surname (all). */
  readonly nameLength?: number;
  /** -l,2: how much of the date's end (all). */
  readonly dateLength?: number;
  /** -k: the key letter of a field that holds the label. */
  readonly field?: string;
}

/** a, b, ... z, aa, ab, ... */
function serialLetters(count: number): string {
  const last = String.fromCharCode(0x61 + ((count - 1) % 26));
  return count > 26 ? serialLetters(Math.floor((count - 1) / 26)) + last : last;
}

export class Labeller {
  private readonly uses = new Map<ByteString, number>();
  private v7Bytes = 0;

  constructor(
    private readonly run: Run,
    private readonly names: Names,
    private readonly letters: Letters,
    private readonly style: LabelStyle,
  ) {}

  /** The label of the reference with this number, and whether it was given a letter. */
  label(lines: readonly FieldLine[], number: number): { text: ByteString; lettered: boolean } {
    const { field } = this.style;
    const given = field === undefined ? '' : this.word(lines, field);
    const text = given || this.authorDate(lines);
    const takesLetter = field === undefined || (given === '' && this.run.mends('missing-label-field'));
    if (takesLetter) return { text: this.lettered(text, number), lettered: true };
    return text.endsWith('-')
      ? { text: this.lettered(text.slice(0, -1), number), lettered: true }
      : { text, lettered: false };
  }

  private word(lines: readonly FieldLine[], letter: string, asLetter = letter): ByteString {
    const line = lines.find((line) => isField(this.run, line, letter));
    if (line) return this.names.keyWord(line, asLetter);
    return this.run.keeps(letter === this.style.field ? 'missing-label-field' : 'missing-author')
      ? V7_MISSING
      : '';
  }

  private authorDate(lines: readonly FieldLine[]): ByteString {
    const { nameLength = 0, dateLength = 0 } = this.style;
    const name =
      this.word(lines, 'A') ||
      (this.run.keeps('missing-author')
        ? ''
        : this.word(lines, 'Q', 'A') || this.word(lines, 'E', 'A') || this.word(lines, 'T').split('-')[0]);
    let date = this.word(lines, 'D');
    if (dateLength > 0 && !lines.some((line) => isField(this.run, line, 'D'))) {
      // V7 counts back from a null pointer, into the zeros at the very top of its memory.
      if (dateLength > 3 && this.run.keeps('missing-author'))
        this.run.stop("with no date, V7's label comes from stray memory");
      date = '';
    }
    return (
      (nameLength > 0 ? this.letters.first(name, nameLength) : name) +
      (dateLength > 0 ? this.letters.last(date, dateLength) : date)
    );
  }

  private lettered(text: ByteString, number: number): ByteString {
    const count = (this.uses.get(text) ?? 0) + 1;
    this.uses.set(text, count);
    if (this.run.mends('label-limit')) return text + serialLetters(count);
    if ((this.v7Bytes += text.length + 1) > V7_LABEL_BYTES)
      this.run.errorAsV7(`bflab overflow (${V7_LABEL_BYTES})`);
    if (number > V7_LABELS) this.run.errorAsV7(`nref in labc overflow (${V7_LABELS})`);
    return text + String.fromCharCode((0x60 + count) & 0xff);
  }
}

/** The key for -sA+T and its like: each letter names a field, and a number or + after it says how many of them. */
export function sortKey(run: Run, names: Names, lines: readonly FieldLine[], spec: ByteString): ByteString {
  const words = [...spec].flatMap((letter, at) => {
    const count = spec[at + 1] === '+' ? Infinity : Math.max(atoi(spec.slice(at + 1)), 1);
    if (/[\d+]/.test(letter) && run.mends('second-byte')) return [];
    return lines
      .filter((line) => isField(run, line, letter))
      .slice(0, count)
      .map((line) => names.sortWord(line, letter));
  });
  if (run.keeps('fixed-buffers') && words.some((word) => word.length > V7_SORT_WORD_BYTES)) {
    run.stop(`V7's refer has ${V7_SORT_WORD_BYTES} bytes for each word of a sort key`);
  }
  return words.map((word) => `${word}-`).join('');
}

/** A string that sorts as the key should. V7's sort takes bytes as signed, which puts every accent before A. */
export function sortOrder(run: Run, key: ByteString): string {
  if (run.keeps('accented-names'))
    return key.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));
  return isAscii(key) ? key : encodeText(withoutAccents(guessText(key)));
}
