/** GNU's rule for whether a record has the keys of a query. An index only proposes records; this decides. */
import { lowerAscii, type ByteString } from '../../../base/bytes.js';
import { guessText } from '../../../records/encoding.js';
import { fold, wordsOf } from '../../../records/fold.js';

export interface Matching {
  /** The key letters of the fields that are not searched. */
  readonly ignore: string;
  /** A key of this many characters matches the start of a word; a shorter one must be the whole word. */
  readonly truncate: number;
}

export const DEFAULT_MATCHING: Matching = { ignore: 'XYZ', truncate: 6 };

/** The runs of ASCII letters and digits, in lower case. */
export function keysOf(query: ByteString): string[] {
  return lowerAscii(query).match(/[a-z0-9]+/g) ?? [];
}

function isAlphanumeric(text: string, at: number): boolean {
  const code = text.charCodeAt(at);
  return (code >= 0x61 && code <= 0x7a) || (code >= 0x30 && code <= 0x39);
}

function isKeyLetter(text: string, at: number): boolean {
  const start = text[at - 2] === '%' ? at - 2 : at - 1;
  return text[at - 1] === '%' && (start === 0 || text[start - 1] === '\n');
}

/** A key letter is no word, and no part of the word that follows it. */
function startsWord(text: string, at: number): boolean {
  return isAlphanumeric(text, at - 1) ? isKeyLetter(text, at - 1) : !isKeyLetter(text, at);
}

/** The record without the fields that are not searched. */
function searchedPart(record: ByteString, ignore: string): ByteString {
  let at = 0;
  while (at < ignore.length && !record.includes(`%${ignore[at]}`)) at++;
  if (at === ignore.length) return record;
  return record
    .split(/^(?=%)/m)
    .filter((field) => field[0] !== '%' || !ignore.includes(field[1]))
    .join('');
}

export function matches(
  record: ByteString,
  keys: readonly string[],
  { ignore, truncate }: Matching,
): boolean {
  const text = lowerAscii(searchedPart(record, ignore));
  return keys.every((key) => {
    for (let at = text.indexOf(key); at >= 0; at = text.indexOf(key, at + 1)) {
      if (startsWord(text, at) && (key.length >= truncate || !isAlphanumeric(text, at + key.length)))
        return true;
    }
    return false;
  });
}

/** The words of any script, without case or accents. */
export function foldedWords(text: ByteString): string[] {
  return wordsOf(guessText(text)).map(fold);
}

/** As `matches`, for folded words. */
export function matchesFolded(
  record: ByteString,
  words: readonly string[],
  { ignore, truncate }: Matching,
): boolean {
  if (words.length === 0) return true;
  const own = foldedWords(searchedPart(record, ignore).replace(/^%%?./gm, ''));
  return words.every((word) =>
    own.some((other) => (word.length < truncate ? other === word : other.startsWith(word))),
  );
}
