/** What to say under the message that a citation has no match. */
import type { DataFile } from '../../../search/data-file.js';
import { nearestIn } from '../../../search/nearest.js';
import type { ByteString } from '../../../base/bytes.js';
import { guessText } from '../../../records/encoding.js';
import { wordsOf } from '../../../records/fold.js';

export function nearestMatches(query: ByteString, files: readonly DataFile[]): string[] {
  const words = wordsOf(guessText(query));
  const { unknown, lines, bestLevel } = nearestIn(files, words);
  if (unknown) return [unknown, ...lines];
  if (bestLevel !== words.length) return [...lines];
  return [
    'a word may differ in an accent or after its sixth letter, or be in a field that is not searched',
    ...lines,
  ];
}
