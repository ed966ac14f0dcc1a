/** The keys by which a list of references is sorted. */
import { atoi } from '../../tools/flags.js';
import type { Run } from '../../system/run.js';
import { encodeText, isAscii, type ByteString } from '../../base/bytes.js';
import { guessText } from '../../records/encoding.js';
import { withoutAccents } from '../../records/fold.js';
import { isField, type FieldLine } from './fields.js';
import type { Names } from './names.js';

const V7_SORT_WORD_BYTES = 49;

/** The key for -sA+T and its like: each letter names a field, and a number or + after it says how many of them. */
export function sortKey(run: Run, names: Names, lines: readonly FieldLine[], spec: ByteString): ByteString {
  const words = [...spec].flatMap((letter, at) => {
    const count = spec[at + 1] === '+' ? Infinity : Math.max(atoi(spec.slice(at + 1)), 1);
    if (/[\d+]/.test(letter) && run.mends('second-byte')) return [];
    return lines
      .filter((line) => isField(run, line, letter))
      .slice(0, count)
      .map((line) => names.sortWord(line, letter));
  });
  if (run.keeps('fixed-buffers') && words.some((word) => word.length > V7_SORT_WORD_BYTES)) {
    run.stop(`V7's refer has ${V7_SORT_WORD_BYTES} bytes for each word of a sort key`);
  }
  return words.map((word) => `${word}-`).join('');
}

/** A string that sorts as the key should. V7's sort takes bytes as signed, which puts every accent before A. */
export function sortOrder(run: Run, key: ByteString): string {
  if (run.keeps('accented-names'))
    return key.replace(/./gs, (byte) => String.fromCharCode(byte.charCodeAt(0) ^ 0x80));
  return isAscii(key) ? key : encodeText(withoutAccents(guessText(key)));
}
