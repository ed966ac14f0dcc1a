/** Names of people. The surname is the last word before any suffix; the dialects differ in what a suffix is. */
import type { ByteString } from '../base/bytes.js';

/** Joined, the parts give the name as it was typed. */
export interface Name {
  /** With the blanks after them. */
  readonly given: ByteString;
  readonly surname: ByteString;
  /** With the comma or the blank before it. */
  readonly suffix: ByteString;
}

/** A last word after a comma: `Hall, Jr.` */
export const AFTER_COMMA = /, [^ ]*$/;
const TITLE = /^(Jr|Sr|I+|IV|VI*|Esq|Ph\.? ?D|M\.?D|Inc|Ltd|Co|Corp|Eds?|Editors?)\b\.?$/;

export function isPerson(letter: string): boolean {
  return letter === 'A' || letter === 'E';
}

export function splitName(name: ByteString, suffix: RegExp): Name {
  const end = suffix.exec(name)?.index ?? name.length;
  let start = Math.max(Math.min(end, name.length - 1), 0);
  while (start > 0 && !/^[ \n][^ \n]/.test(name.slice(start - 1, start + 1))) start--;
  return { given: name.slice(0, start), surname: name.slice(start, end), suffix: name.slice(end) };
}

/** The parts of `Knuth, Donald E.`, without its commas; undefined for a name in the usual order, such as `A. D. Hall, Jr.` */
export function invertedName(name: ByteString): Name | undefined {
  const [, surname, given, suffix] = /^[ \t]*([^,.]+), +([A-Z\x80-\xff\\][^,]*),? *(.*)/.exec(name) ?? [];
  return given === undefined || TITLE.test(given) ? undefined : { given, surname, suffix };
}

/** Web pages put no-break and thin spaces in names. Only one after a particle, as in van Wyk, is meant to tie two words. */
export function withPlainBlanks(text: ByteString): ByteString {
  return text
    .replace(/(?<!(?:^| |\xc2\xa0)[a-z]{2,3})(?:\xc2\xa0|\xe2\x80[\x82-\x8a\xaf])/g, ' ')
    .replace(/ +$/, '');
}
