/** What GNU does with names. All that follows a name's first comma is its suffix. */
import type { ByteString } from '../../../base/bytes.js';
import { spelling, type Glyph } from '../../../records/letters.js';
import { splitName } from '../../../records/names.js';

interface NameGlyphs {
  /** With the blanks after them. */
  readonly first: readonly Glyph[];
  readonly last: readonly Glyph[];
  /** From the comma on. */
  readonly suffix: readonly Glyph[];
}

/** What follows an initial, according to what comes next. */
export interface InitialMarks {
  readonly beforeInitial: ByteString;
  readonly beforeLastName: ByteString;
  readonly beforeOther: ByteString;
  readonly beforeHyphen: ByteString;
}

/** An escaped space ties two words into one. */
export function breaksWords(glyph: Glyph): boolean {
  return glyph.text === ' ' || glyph.text === '\n';
}

export function parseName(glyphs: readonly Glyph[]): NameGlyphs {
  const shape = glyphs.map(({ text }) => (text.length === 1 ? text : 'x')).join('');
  const { given, surname } = splitName(shape, /,/);
  const end = given.length + surname.length;
  return {
    first: glyphs.slice(0, given.length),
    last: glyphs.slice(given.length, end),
    suffix: glyphs.slice(end),
  };
}

/** `Alan Turing, Jr.` as `Turing, Alan, Jr.` */
export function reverseName(glyphs: readonly Glyph[]): ByteString {
  const { first, last, suffix } = parseName(glyphs);
  const firstNames = spelling(first.slice(0, first.findLastIndex((glyph) => !breaksWords(glyph)) + 1));
  return spelling(last) + (firstNames && `, ${firstNames}`) + spelling(suffix);
}

/** What is left of a first name that starts with a capital: Jean-Paul keeps J-P, and MacDonald keeps MacD. */
function initialOf(word: readonly Glyph[], beforeHyphen: ByteString): ByteString {
  let initial = word[0].text;
  let kept = 1;
  for (let i = 1; i < word.length; i++) {
    const { kind, text } = word[i];
    if (kind === 'hyphen' && word[i + 1]?.kind === 'upper') {
      initial += beforeHyphen + text + word[++i].text;
    } else if (kind === 'upper' || (kind === 'accent' && i === 1)) {
      initial += spelling(word.slice(kept, i + 1));
      kept = i + 1;
    }
  }
  return initial;
}

/** Cuts first names down to initials. Words in lower case, such as von, stay whole. */
export function abbreviateName(glyphs: readonly Glyph[], marks: InitialMarks): ByteString {
  const { first, last, suffix } = parseName(glyphs);
  let result = '';
  let at = 0;
  while (at < first.length) {
    if (first[at].kind !== 'upper') {
      result += first[at++].text;
      continue;
    }
    const start = at;
    while (at < first.length && !isBlank(first[at])) at++;
    result += initialOf(first.slice(start, at), marks.beforeHyphen);
    while (at < first.length && isBlank(first[at])) at++;
    if (at === first.length) result += marks.beforeLastName;
    else result += first[at].kind === 'upper' ? marks.beforeInitial : marks.beforeOther;
  }
  return result + spelling(last) + spelling(suffix);
}

function isBlank({ kind, text }: Glyph): boolean {
  return kind === 'space' && text !== '\n';
}

export interface NameJoints {
  readonly two: ByteString;
  readonly many: ByteString;
  readonly lastOfMany: ByteString;
}

/** What goes after name number `index`, from 0, in a list of `count`. */
export function jointAfter(index: number, count: number, joints: NameJoints): ByteString {
  if (index === count - 1) return '';
  if (count === 2) return joints.two;
  return index === count - 2 ? joints.lastOfMany : joints.many;
}
