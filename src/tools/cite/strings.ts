/** A reference as troff strings, from `.]-` to `.][`. */
import type { Run } from '../run.js';
import type { ByteString } from '../text/bytes.js';
import { isField, type FieldLine } from './fields.js';
import type { Names } from './names.js';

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
  return KINDS.find(([letter]) => has(letter))?.[1] ?? '0 other';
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
  readonly head: FieldLine & { readonly letter: string };
  readonly continuations: ByteString[];
  /** Whether the very next line is another author: that is all V7 looks at to place "and". */
  readonly authorFollows: boolean;
}

export class StringWriter {
  constructor(
    private readonly run: Run,
    private readonly names: Names,
    private readonly style: StringStyle,
  ) {}

  /** `authorAfter` says whether V7 finds an A in the memory after the last line. */
  write(lines: readonly FieldLine[], authorAfter = false): ByteString {
    const out = ['.]-'];
    const ends = { T: false, A: false, O: false };
    let authors = 0;
    for (const { head, continuations, authorFollows } of this.fieldsOf(lines, authorAfter)) {
      const { letter, isMacro } = head;
      const more = continuations.map((text) => this.cased(letter, text));
      let value = this.cased(letter, head.value);
      if (letter === 'A' && authors++ < (this.style.reverse ?? 0)) value = this.reversed(value, head);

      if (letter === 'A' && authors > 1)
        out.push(`.as [A "${this.conjunction(authors, authorFollows)}${value}`);
      else out.push(isMacro ? `.de [${letter}\n${value}` : `.ds [${letter}${value}`);
      if (letter === 'P') out.push(`.nr [P ${head.text.includes('-') ? 1 : 0}`);
      for (const text of more) out.push(isMacro ? text : `.as [${letter} " ${text}`);
      if (isMacro) out.push('..');

      if (letter === 'A') ends.A = (more.at(-1) ?? value).endsWith('.');
      if (letter === 'T') ends.T = /[.;,?]$/.test(more.at(-1) ?? value);
      if (letter === 'O') ends.O = /[.;,?]$/.test(value);
    }
    for (const [letter, punctuated] of Object.entries(ends)) out.push(`.nr [${letter} ${punctuated ? 1 : 0}`);
    const has = (letter: string): boolean => lines.some((line) => line.letter === letter && !line.isMacro);
    out.push(`.][ ${kindByFields(has)}`);
    return `${out.join('\n')}\n`;
  }

  private fieldsOf(lines: readonly FieldLine[], authorAfter: boolean): Field[] {
    const fields: Field[] = [];
    lines.forEach((line, at) => {
      const { letter } = line;
      if (letter === '\0')
        this.run.stop("a line holds only '%' or '.', and V7's refer takes the next line for its field");
      const authorFollows = at + 1 < lines.length ? isField(this.run, lines[at + 1], 'A') : authorAfter;
      if (letter !== undefined) fields.push({ head: { ...line, letter }, continuations: [], authorFollows });
      else if (line.text !== '') fields.at(-1)?.continuations.push(line.text);
    });
    return fields.filter(({ head }) => !UNPRINTED.includes(head.letter));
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
