/** A reference as troff strings, from `.]-` to `.][`. */
import type { FieldLine } from '../v7/fields.js';
import type { Names } from '../v7/names.js';
import { kindByFields, UNPRINTED } from '../classic/strings.js';
import type { ByteString } from '../../base/bytes.js';
import { formatName, inStrings, isPerson, type NamePart } from './names.js';
import type { UtroffStyle } from './style.js';

interface Field {
  readonly letter: string;
  readonly isMacro: boolean;
  /** The first line, after its key letter, and the lines that continue it. */
  readonly texts: ByteString[];
  /** Whether the very next line has the same letter: that is all that decides between a comma and &. */
  readonly isFollowed: boolean;
}

function printedFields(lines: readonly FieldLine[]): Field[] {
  const fields: Field[] = [];
  lines.forEach(({ letter, isMacro, value }, at) => {
    if (letter === undefined) fields.at(-1)?.texts.push(value);
    else fields.push({ letter, isMacro, texts: [value], isFollowed: lines[at + 1]?.letter === letter });
  });
  return fields.filter(({ letter }) => !UNPRINTED.includes(letter));
}

function kindOf(fields: readonly Field[]): string {
  const hasAny = (letters: string): boolean =>
    fields.some(({ letter, isMacro }) => !isMacro && letters.includes(letter));
  return kindByFields(hasAny);
}

export class StringWriter {
  constructor(
    private readonly names: Names,
    private readonly style: UtroffStyle,
  ) {}

  write(lines: readonly FieldLine[]): ByteString {
    const fields = printedFields(lines);
    const counts = new Map<string, number>();
    const registers = { T: false, A: false, E: false, O: false };
    let out = '.]-\n';
    for (const field of fields) {
      const { letter } = field;
      const position = (counts.get(letter) ?? 0) + 1;
      counts.set(letter, position);
      const reversed = isPerson(letter) && position <= (this.style.reverse ?? 0);
      const texts = field.texts.map((text, at) => this.dressed(letter, text, reversed && at === 0));
      out += this.definition({ ...field, texts }, position);

      const last = texts[texts.length - 1];
      if (letter === 'T') registers.T = /[.;,?]$/.test(last);
      if (letter === 'A') registers.A = last.endsWith('.');
      if (letter === 'E') registers.E = position > 1;
      if (letter === 'O') registers.O = /[.;,?]$/.test(texts[0]);
    }
    for (const [letter, isSet] of Object.entries(registers)) out += `.nr [${letter} ${Number(isSet)}\n`;
    return `${out}.][ ${kindOf(fields)}\n`;
  }

  private definition(field: Field, position: number): ByteString {
    const { letter, isMacro, texts } = field;
    const [first, ...more] = texts;
    const pages = letter === 'P' ? [`.nr [P ${Number(first.includes('-'))}`] : [];
    if (isMacro) return [`.de [${letter}`, ...texts, '..', ...pages, ''].join('\n');
    const head =
      isPerson(letter) && position > 1
        ? `.as [${letter} "${this.conjunction(field, position)}${first}`
        : `.ds [${letter}${first}`;
    return [head, ...pages, ...more.map((text) => `.as [${letter} " ${text}`), ''].join('\n');
  }

  private conjunction({ letter, isFollowed }: Field, position: number): string {
    if (isFollowed) return ',';
    return `${position === 2 ? '' : ','} ${this.style.nameStrings?.includes(letter) ? inStrings('J', '&') : '&'}`;
  }

  private dressed(letter: string, value: ByteString, reversed: boolean): ByteString {
    const { capitals, nameStrings } = this.style;
    const cased = (text: ByteString): ByteString =>
      capitals?.includes(letter) ? this.names.smallCapitals(text) : text;
    const isMarked = nameStrings?.includes(letter) ?? false;
    if (!isMarked && !reversed) return cased(value);
    const dress = (part: NamePart, text: ByteString): ByteString =>
      isMarked ? inStrings(part, cased(text)) : cased(text);
    return formatName(this.names, value, { isPerson: isPerson(letter), reversed, dress });
  }
}
