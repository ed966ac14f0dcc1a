/** The words that V7 and Utroff take from fields for labels and sorting, and their ways with letters. */
import { decodeText, encodeText, isAscii, type ByteString } from '../../base/bytes.js';
import { buriedYear } from '../../records/dates.js';
import { isUtf8 } from '../../records/encoding.js';
import { isPlain, CHARACTER, meaningOf } from '../../records/escapes.js';
import { readFields, stringFields, valueOf, type Field } from '../../records/fields.js';
import { Alphabet, isLetter, recased, spelling, type Glyph } from '../../records/letters.js';
import { invertedName, splitName } from '../../records/names.js';
import type { Run } from '../../system/run.js';

/** A last word after a comma or in brackets is no surname. */
const SUFFIX = /,? \([^ ]*$|, [^ ]*$/;
const CHARACTERS = new RegExp(CHARACTER, 'g');

export function withoutArticles(title: ByteString): ByteString {
  return title.replace(/^(A )?(An )?(The )?/, '');
}

export interface LabelStyle {
  /** -l3: how much of the surname (all). */
  readonly nameLength?: number;
  /** -l,2: how much of the date's end (all). */
  readonly dateLength?: number;
  /** -k: the key letter of a field that holds the label. */
  readonly field?: string;
}

export class Wording {
  private readonly alphabet = new Alphabet();

  /** Unless `isUnicode`, a UTF-8 character is no letter, and is as long as its bytes. */
  constructor(
    protected readonly run: Run,
    private readonly isUnicode = true,
  ) {}

  fields(record: ByteString, own: ByteString): Field[] {
    return readFields(this.run, record + own);
  }

  find(fields: readonly Field[], letter: string): Field[] {
    return stringFields(fields, letter);
  }

  /** Whether the very next line is a field like this one: that is all that decides between a comma and "and". */
  isFollowed(fields: readonly Field[], at: number): boolean {
    return fields[at].lines.length === 1 && fields[at + 1]?.letter === fields[at].letter;
  }

  /** The fields that -sA+T and its like name: each letter is a field, and a number or + after it says how many. */
  keyFields(fields: readonly Field[], order: ByteString): Field[] {
    return [...order.matchAll(/([^\d+])(\+|\d*)/g)].flatMap(([, letter, count]) =>
      this.find(fields, letter).slice(0, count === '+' ? Infinity : Number(count) || 1),
    );
  }

  /** For a date, the year. `isSorting` leaves a month and a day after it. */
  lastWord(field: Field, isSorting = false): ByteString {
    const value = valueOf(field);
    const last = value.slice(value.lastIndexOf(' ') + 1);
    const year = field.letter === 'D' && this.run.mends('numeric-dates') ? buriedYear(value) : undefined;
    return year === undefined || (isSorting && last.startsWith(year)) ? last : year;
  }

  /** A name's surname, and what stands before it. V7 finds that of "Knuth, Donald" as it does that of "Hall, Jr.". */
  surname({ lines: [value] }: Field): [surname: ByteString, before: ByteString] {
    const inverted = invertedName(value);
    const name = inverted?.given.includes(' ')
      ? ` ${inverted.given} ${inverted.surname}`
      : value.replace(/^[ \t]?/, ' ');
    const { given, surname, suffix } = splitName(name, SUFFIX);
    return [suffix === '' ? surname.replace(/^ $/, '') : surname.split(/[, ]/, 1)[0], given.slice(0, -1)];
  }

  /** The surname and then the initials: Turing.A.M. */
  sortName(field: Field): ByteString {
    const [surname, before] = this.surname(field);
    return surname + this.initials(before);
  }

  isInverted(name: ByteString): boolean {
    return invertedName(name) !== undefined;
  }

  title(field: Field): ByteString {
    return valueOf(field);
  }

  /** So many characters as they are typed, with hyphens for blanks. */
  start(text: ByteString, length: number): ByteString {
    const characters = text.match(CHARACTERS) ?? [];
    const glyphs = characters.flatMap((character) => this.alphabet.split(character));
    return spelling(this.cut(glyphs, length)).replaceAll(' ', '-');
  }

  /** A surname and a date, each cut to its length if it has one. */
  abbreviated(name: ByteString, date: ByteString, { nameLength, dateLength }: LabelStyle): ByteString {
    const printed = (text: ByteString): Glyph[] =>
      this.run.keeps('cut-escapes')
        ? text.split(/(?<=\\)|(?=\\)/).flatMap((part) => this.alphabet.split(part))
        : this.alphabet.split(text).filter(({ text }) => text[0] !== '\\' || meaningOf(text) !== '');
    return (
      (nameLength ? spelling(this.cut(printed(name), nameLength)) : name) +
      (dateLength ? spelling(this.cut(printed(date).reverse(), dateLength).reverse()) : date)
    );
  }

  /** Capitals, with all but the first letter of each word two points smaller. */
  smallCapitals(text: ByteString): ByteString {
    const glyphs = this.alphabet.split(text);
    const classOf = (glyph: Glyph): string => (isLetter(glyph) ? 'l' : glyph.kind === 'accent' ? 'a' : ' ');
    const shape = glyphs.map((glyph) => (this.isOpaque(glyph) ? ' ' : classOf(glyph))).join('');
    return shape.replace(/(la*)([la]*)|./g, (_, first: string | undefined, rest: string, at: number) => {
      if (first === undefined) return glyphs[at].text;
      const upper = (from: number, count: number): ByteString =>
        recased(glyphs.slice(from, from + count), 'lower');
      return upper(at, first.length) + (rest && `\\s-2${upper(at + first.length, rest.length)}\\s+2`);
    });
  }

  /** A key as it sorts: an accented letter goes with the plain one. */
  sortable(key: ByteString): ByteString {
    if (isPlain(key)) return key;
    const plain = (glyph: Glyph): ByteString => {
      if (this.isOpaque(glyph) || !(isLetter(glyph) || glyph.kind === 'accent')) return glyph.text;
      return glyph.kind === 'upper' ? glyph.key.replace(/^[a-z]/, (first) => first.toUpperCase()) : glyph.key;
    };
    return this.alphabet.split(key).map(plain).join('');
  }

  /** " A. M." as ".A.M.": the first letter of each word, and a full stop for each gap. */
  protected initials(names: ByteString, letter = '[A-Za-z]'): ByteString {
    const isWide = this.isUnicode && !isAscii(names) && isUtf8(names);
    const one = isWide ? '\\p{L}\\p{M}*' : letter;
    const initials = (isWide ? decodeText(names) : names).replace(
      new RegExp(`(${one})(?:${one})*|(?:(?!${one}).)+`, 'gsu'),
      (_, first: string | undefined, at: number) => (first === undefined ? '.' : at === 0 ? '' : first),
    );
    return isWide ? encodeText(initials) : initials;
  }

  private isOpaque({ text }: Glyph): boolean {
    return !this.isUnicode && text > '\x7f';
  }

  /** The first `length` glyphs. An accent takes no room. */
  private cut(glyphs: readonly Glyph[], length: number): Glyph[] {
    const width = (glyph: Glyph): number =>
      this.isOpaque(glyph) ? glyph.text.length : Number(glyph.kind !== 'accent');
    let end = 0;
    while (end < glyphs.length && (length > 0 || width(glyphs[end]) === 0)) length -= width(glyphs[end++]);
    return glyphs.slice(0, end);
  }
}
