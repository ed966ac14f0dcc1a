/** Says why a search found nothing, and what came nearest. */
import { KEYED_BYTES, truncated, whyNoKey, type KeyRules } from '../index/keys/rules.js';
import { isAscii } from '../base/bytes.js';
import { guessText } from '../records/encoding.js';
import { wordsOf } from '../records/fold.js';
import type { Database } from './database.js';
import type { Found } from './finder.js';
import { stemOf } from './full-text.js';
import type { Hit } from './hit.js';
import { nearestIn } from './nearest.js';
import { quoted, searchedWords, type Query, type QueryWord } from './query.js';

/** The key letter of the field in which a word first stands. */
function fieldOf(word: QueryWord, hit: Hit): string | undefined {
  let field: string | undefined;
  for (const line of guessText(hit.record).split('\n')) {
    if (/^[%.]/.test(line)) field = line[1];
    if (wordsOf(line).some((other) => stemOf(other) === stemOf(word.typed))) break;
  }
  return field;
}

function whyUnindexed(word: QueryWord, hit: Hit, keys: readonly string[], rules: KeyRules): string {
  if (keys.includes(truncated(word.typed)))
    return `keys are in lower case; hunt reads what mkey -s writes, and lookbib does both`;
  const field = fieldOf(word, hit);
  if (field && rules.ignoredFields.includes(field)) return `it is in the %${field} field, which is left out`;
  const limits = `it lies past the record's first ${KEYED_BYTES + 1} bytes or ${rules.maxKeys} keys`;
  return (
    whyNoKey(word.typed, rules.common) ??
    `${limits}; use earlier words, such as '${keys.slice(0, 3).join(' ')}'`
  );
}

/** Lines to go under the message that nothing was found. */
export function explainMiss(
  query: Query,
  found: Found,
  databases: readonly Database[],
  rules: KeyRules,
): string[] {
  if (searchedWords(query).length === 0) {
    return query.words.map(({ typed }) => `V7 never indexes '${typed}': ${whyNoKey(typed, rules.common)}`);
  }
  if (found.unindexed) {
    const { hit, words, keys } = found.unindexed;
    const reasons = words.map(
      (word) => `V7 never indexed '${word.typed}': ${whyUnindexed(word, hit, keys, rules)}`,
    );
    if (reasons.length === 0)
      reasons.push('the index does not lead to it: it was made with other flags, or from an older file');
    return [`every word is in ${hit.describe()}, but`, ...reasons];
  }
  const files = databases.flatMap((database) => [...database.recordFiles().values()]);
  if (files.length === 0) return [];
  const { unknown, lines } = nearestIn(
    files,
    searchedWords(query).map(({ typed }) => typed),
  );
  return [unknown ?? 'no one record has all the words', ...lines];
}

/** What to say of words that were typed to no effect. */
export function idleWords({ idle }: Found): string {
  const why = idle.every(({ typed }) => isAscii(typed))
    ? 'V7 makes no key of it'
    : 'V7 breaks words at accents';
  return `${quoted({ words: idle })} settles nothing: ${why}, and no match has it`;
}
