/** From the words of a query to its keys. */
import { isAscii, type ByteString } from '../../base/bytes.js';
import { KEY_LENGTH } from '../../index/keys/key-code.js';
import { keysOfWord, whyNoKey, type KeyRules } from '../../index/keys/rules.js';
import { wordsOf } from '../../records/words.js';
import { keysOfLine } from '../../search/hunter.js';
import { readQuery, sixLetterRule } from '../../search/query.js';
import { piped } from '../../strict/hunter.js';
import type { Run } from '../../system/run.js';
import type { ExplainedWord } from './explanation.js';

function remarkOn(run: Run, word: string, { common, years }: KeyRules, narrows: boolean): string | undefined {
  const counts = run.mends('dropped-words') && narrows ? '; it still narrows the matches' : '';
  if (!isAscii(word)) return `V7 knows only ASCII, and breaks a word at any other letter${counts}`;
  const why = whyNoKey(word, common, years);
  return why ? why + counts : word.length > KEY_LENGTH ? 'cut to six letters' : undefined;
}

/** The keys that lookbib would search for, and what became of each word. */
export function explainWords(
  run: Run,
  query: ByteString,
  rules: KeyRules,
): { keys: ByteString[]; words: ExplainedWord[] } {
  const needed = readQuery(query, sixLetterRule(run, false)).filter(({ role }) => role !== 'common');
  const narrowing = new Set(needed.map(({ typed }) => typed));
  const words = wordsOf(query).map((word) => ({
    word,
    keys: keysOfWord(word, rules.common, rules.years),
    remark: remarkOn(run, word, rules, narrowing.has(word)),
  }));
  return {
    keys: run.keeps('dropped-words') ? keysOfLine(piped(run, query)) : words.flatMap(({ keys }) => keys),
    words,
  };
}
