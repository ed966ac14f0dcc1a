/** A reference as troff strings, from `.]-` to `.][`. */
import type { Run } from '../../system/run.js';
import type { ByteString } from '../../base/bytes.js';
import { isField, type FieldLine } from '../v7/fields.js';
import type { Names } from '../v7/names.js';

/** The first field that a reference has decides its kind. */
const KINDS = [
  ['J', '1 journal-article'],
  ['B', '3 article-in-book'],
  ['R', '4 tech-report'],
  ['G', '4 tech-report'],
  ['I', '2 book'],
  ['M', '5 bell-tm'],
] as const;

export function kindByFields(has: (letter: string) => boolean): string {
  return KINDS.find((kind) => has(kind[0]))?.[1] ?? '0 other';
}

export const UNPRINTED = 'XYZ[]';
const V7_FIELD_BYTES = 511;
const V7_SURNAME_BYTES = 48;

export interface StringStyle {
  /** -c: the key letters of the fields to set in small capitals. */
  readonly capitals?: string;
  /** -a: how many authors to give surname first. */
  readonly reverse?: number;
}

interface Field {
  readonly letter: string;
  readonly head: FieldLine;
  readonly continuations: ByteString[];
  /** Whether the very next line is another author: that is all V7 looks at to place "and". */
  readonly authorFollows: boolean;
}

const flag = (isSet: boolean): number => (isSet ? 1 : 0);
const endsSentence = (text: ByteString): number => flag(/[.;,?]/.test(text.slice(-1)));

export class StringWriter {
  constructor(
    private readonly run: Run,
    private readonly names: Names,
    private readonly style: StringStyle,
  ) {}

  /** `authorAfter` says whether V7 finds an A in the memory after the last line. */
  write(lines: readonly FieldLine[], authorAfter = false): ByteString {
    let out = '.]-\n';
    let letters = '';
    let authors = 0;
    // How the last title, author and other field end, so that the macros need not add a full stop.
    const ends = { title: '', author: '', other: '' };
    for (const field of this.fieldsOf(lines, authorAfter)) {
      const { letter, head } = field;
      let value = this.cased(letter, head.value);
      if (letter === 'A' && authors++ < (this.style.reverse ?? 0)) value = this.reversed(value, head);
      if (letter === 'O') ends.other = value;

      if (letter === 'A' && authors > 1)
        out += `.as [A "${this.conjunction(authors, field.authorFollows)}${value}\n`;
      else out += head.isMacro ? `.de [${letter}\n${value}\n` : `.ds [${letter}${value}\n`;
      if (letter === 'P') out += `.nr [P ${flag(head.text.includes('-'))}\n`;
      for (const text of field.continuations) {
        value = this.cased(letter, text);
        out += head.isMacro ? `${value}\n` : `.as [${letter} " ${value}\n`;
      }
      if (head.isMacro) out += '..\n';
      else letters += letter;

      if (letter === 'A') ends.author = value;
      if (letter === 'T') ends.title = value;
    }
    const registers = `.nr [T ${endsSentence(ends.title)}\n.nr [A ${flag(ends.author.endsWith('.'))}\n.nr [O ${endsSentence(ends.other)}\n`;
    return `${out}${registers}.][ ${kindByFields((letter) => letters.includes(letter))}\n`;
  }

  private fieldsOf(lines: readonly FieldLine[], authorAfter: boolean): Field[] {
    const fields: Field[] = [];
    lines.forEach((head, at) => {
      const { letter } = head;
      if (letter === '\0')
        this.run.stop("a line holds only '%' or '.', and V7's refer takes the next line for its field");
      const authorFollows = at + 1 < lines.length ? isField(this.run, lines[at + 1], 'A') : authorAfter;
      if (letter !== undefined) fields.push({ letter, head, continuations: [], authorFollows });
      else if (head.text !== '') fields.at(-1)?.continuations.push(head.text);
    });
    return fields.filter(({ letter }) => !UNPRINTED.includes(letter));
  }

  private isCapitalised(letter: string): boolean {
    return this.style.capitals?.includes(letter) ?? false;
  }

  private cased(letter: string, text: ByteString): ByteString {
    if (!this.isCapitalised(letter)) return text;
    const capitals = this.names.smallCapitals(text);
    if (capitals.length > V7_FIELD_BYTES && this.run.keeps('fixed-buffers')) {
      this.run.stop(`V7's refer has ${V7_FIELD_BYTES} bytes for a line in small capitals`);
    }
    return capitals;
  }

  /** V7's buffer for a reversed name runs on into the one for capitals, which harms only a long surname in capitals. */
  private reversed(name: ByteString, head: FieldLine): ByteString {
    const reversed = this.names.reversed(name, head.value);
    const room = this.isCapitalised('A')
      ? reversed.indexOf(',') <= V7_SURNAME_BYTES
      : reversed.length <= V7_FIELD_BYTES;
    if (!room && this.run.keeps('fixed-buffers'))
      this.run.stop(`a name overruns V7's ${V7_SURNAME_BYTES + 2} bytes for reversing it`);
    return reversed;
  }

  private conjunction(position: number, authorFollows: boolean): string {
    if (authorFollows) return ',';
    return `${position === 2 ? '' : ','} ${this.isCapitalised('A') ? '\\s-2AND\\s+2' : 'and'}`;
  }
}
