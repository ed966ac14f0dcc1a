/** Labels such as Ker75a. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { isField, type FieldLine } from './fields.js';
import type { Letters } from './letters.js';
import type { Names } from './names.js';

/** What V7's printf makes of a missing field. */
const V7_MISSING = '(null)';
const V7_LABELS = 100;
export const V7_LABEL_BYTES = 2000;

export interface LabelStyle {
  /** -l3: how much of the surname (all). */
  readonly nameLength?: number;
  /** -l,2: how much of the date's end (all). */
  readonly dateLength?: number;
  /** -k: the key letter of a field that holds the label. */
  readonly field?: string;
}

/** a, b, ... z, aa, ab, ... */
export function serialLetters(count: number): string {
  const last = String.fromCharCode(0x61 + ((count - 1) % 26));
  return count > 26 ? serialLetters(Math.floor((count - 1) / 26)) + last : last;
}

export class Labeller {
  private readonly uses = new Map<ByteString, number>();
  private readonly byNumber = new Map<number, ByteString>();
  private readonly byRecord = new Map<string, ByteString>();
  private v7Bytes = 0;

  constructor(
    private readonly run: Run,
    private readonly names: Names,
    private readonly letters: Letters,
    private readonly style: LabelStyle,
  ) {}

  /** The label of a new reference. A record with an `identity` keeps its label from one list to the next. */
  label(lines: readonly FieldLine[], number: number, identity?: string): ByteString {
    const earlier = identity === undefined ? undefined : this.byRecord.get(identity);
    const label = earlier ?? this.make(lines, number);
    if (identity !== undefined) this.byRecord.set(identity, label);
    if (this.run.mends('repeated-label')) this.byNumber.set(number, label);
    return label;
  }

  /** The label for another citation of a reference. V7 remembers only those to which it has added a letter. */
  again(number: number): ByteString {
    return this.byNumber.get(number) ?? V7_MISSING;
  }

  private make(lines: readonly FieldLine[], number: number): ByteString {
    if (lines.length === 0 && this.run.keeps('repeated-label')) return this.again(number);
    const { field } = this.style;
    const given = field === undefined ? '' : this.word(lines, field);
    const text = given || this.authorDate(lines);
    const takesLetter = field === undefined || (given === '' && this.run.mends('missing-label-field'));
    if (!takesLetter && !text.endsWith('-')) return text;
    const label = this.lettered(takesLetter ? text : text.slice(0, -1), number);
    this.byNumber.set(number, label);
    return label;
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
