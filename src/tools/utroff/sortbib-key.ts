/** The key by which sortbib orders a record. It is not refer's: articles count, and given names are whole. */
import type { Names } from '../../cite/v7/names.js';
import type { ByteString } from '../../base/bytes.js';
import { trimBlanks } from '../../records/decoder.js';
import { isPerson } from '../../cite/utroff/names.js';

/** Only so many words of a field count, and so many key letters of -s. */
const WORDS = 7;
export const KEY_LETTERS = 4;

export interface KeyOrder {
  readonly letters: string;
  /** Whether the names after the first count. */
  readonly allNames: boolean;
}

export function parseOrder(keys: string): KeyOrder {
  return {
    letters: keys.replaceAll('+', '').slice(0, KEY_LETTERS).padEnd(KEY_LETTERS),
    allNames: keys.includes('+'),
  };
}

/** The order of ISO 690 for an article, a part of a book, or anything else. */
export function isoOrder(record: ByteString): KeyOrder {
  const letters = /^%J/m.test(record) ? 'QATSVJ' : /^%B/m.test(record) ? 'QATESVB' : 'QAESVT';
  // Only the first name counts, and an author's is the one, wherever it stands.
  return { letters: /^%A/m.test(record) ? letters.replace('E', ' ') : letters, allNames: false };
}

function wordsOf(value: ByteString): ByteString[] {
  return value.match(/[^ \t]+/g)?.slice(0, WORDS) ?? [];
}

/** The surname, a blank, and the given names run together. A last word after a comma is passed over. */
function nameKey(names: Names, value: ByteString): ByteString {
  if (names.hasSurnameFirst(trimBlanks(value))) {
    const [surname, given] = value.split(',').map((part) => wordsOf(part).join(''));
    return `${surname} ${given}`;
  }
  const words = wordsOf(value);
  const hasSuffix = words.at(-2)?.endsWith(',');
  if (hasSuffix) words.pop();
  const surname = words.pop() ?? '';
  return `${hasSuffix ? surname.slice(0, -1) : surname} ${words.join('')}`;
}

/** A date starts with its last word. */
function fieldKey(letter: string, value: ByteString): ByteString {
  const words = wordsOf(value);
  return (letter === 'D' ? (words.pop() ?? '') : '') + words.join('');
}

/** Authors and editors are counted together, and %Q stands for %A as well. */
export function recordKey(names: Names, record: ByteString, { letters, allNames }: KeyOrder): ByteString {
  const parts = [...letters].map(() => '');
  let people = 0;
  for (const [, letter, value] of record.matchAll(/^%(\S)(.*)/gm)) {
    for (let at = 0; at < letters.length; at++) {
      if (letters[at] !== letter && !(letter === 'Q' && letters[at] === 'A')) continue;
      if (!isPerson(letter)) parts[at] += fieldKey(letter, value);
      else if (people++ === 0) parts[at] += nameKey(names, value);
      else if (allNames) parts[at] += `~~${nameKey(names, value)}`;
    }
  }
  return parts.join(' ');
}
