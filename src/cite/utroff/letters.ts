/** Letters as the C locale has them, and the order in which its `sort -f` puts keys. */
import { Letters } from '../v7/letters.js';
import { encodeText, isAscii, type ByteString } from '../../base/bytes.js';
import { guessText } from '../../records/encoding.js';
import { withoutAccents } from '../../records/fold.js';

const CONTINUATION = /[\x80-\xbf]/;

/** Only A to Z are letters, and lengths are in bytes; but a UTF-8 character is never cut. */
export class ByteLetters extends Letters {
  override edit(bytes: ByteString, change: (text: string, letter: string) => string): ByteString {
    return change(bytes, '[A-Za-z]');
  }

  override first(bytes: ByteString, count: number): ByteString {
    while (CONTINUATION.test(bytes.charAt(count))) count++;
    return bytes.slice(0, count);
  }

  override last(bytes: ByteString, count: number): ByteString {
    let start = Math.max(bytes.length - count, 0);
    while (start > 0 && CONTINUATION.test(bytes[start])) start--;
    return bytes.slice(start);
  }
}

function foldedCase(key: ByteString, unicode: boolean): ByteString {
  if (isAscii(key)) return key.toUpperCase();
  if (unicode) return encodeText(withoutAccents(guessText(key)).toUpperCase());
  return key.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

/** A stable sort by keys without their case and, with `unicode`, without their accents. */
export function sortedByKey<T>(items: readonly T[], keyOf: (item: T) => ByteString, unicode = false): T[] {
  return items
    .map((item) => ({ item, key: foldedCase(keyOf(item), unicode) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}
