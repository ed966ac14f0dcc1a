/** What to say under the message that a citation has no match. */
import type { DataFile } from '../../search/data-file.js';
import { Hit } from '../../search/hit.js';
import type { ByteString } from '../../text/bytes.js';
import { guessText } from '../../text/encoding.js';
import { wordsOf } from '../../text/fold.js';

const NEAREST = 3;

export function nearestMatches(query: ByteString, files: readonly DataFile[]): string[] {
  const words = wordsOf(guessText(query));
  const unknown = words.filter((word) => !files.some((file) => file.fullText().has(word)));
  const nearest = files
    .flatMap((file) =>
      file
        .fullText()
        .nearest(words, NEAREST)
        .map((match) => ({ file, ...match })),
    )
    .sort((a, b) => b.level - a.level)
    .slice(0, NEAREST);
  const lines = nearest.map(
    ({ file, span }) => `nearest: ${new Hit({ file: file.path, span }, file).describe()}`,
  );
  if (unknown.length > 0)
    return [`no record has ${unknown.map((word) => `'${word}'`).join(' or ')}`, ...lines];
  if (nearest[0]?.level !== words.length) return lines;
  return [
    'a word may differ in an accent or after its sixth letter, or be in a field that is not searched',
    ...lines,
  ];
}
