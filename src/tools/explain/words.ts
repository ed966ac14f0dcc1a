/** From the words of a query to its keys. */
import { KEY_LENGTH } from '../../index/keys/key-code.js';
import { makeKeys } from '../v7/mkey.js';
import { whyNoKey } from '../../index/keys/rules.js';
import { Run } from '../../system/run.js';
import { huntQuery } from '../v7/hunt.js';
import { mkeyKey, parseQuery, type Query, type QueryWord } from '../../search/query.js';
import { Capture, inputOf } from '../../system/memory.js';
import { encodeText, isAscii, toByteString, type ByteString } from '../../base/bytes.js';
import type { ExplainedWord } from './explanation.js';

function remarkOn(run: Run, word: QueryWord, common: ReadonlySet<ByteString>): string | undefined {
  const { typed, keys, isTelling } = word;
  const narrows = isTelling && run.mends('dropped-words') ? '; it still narrows the matches' : '';
  if (!isAscii(typed)) return `V7 knows only ASCII, and breaks a word at any other letter${narrows}`;
  if (keys.length === 0) return `${whyNoKey(typed, common)}${narrows}`;
  return typed.length > KEY_LENGTH ? 'cut to six letters' : undefined;
}

/** V7's lookbib is `mkey -s | hunt`: this is what comes down the pipe. */
function throughMkey(run: Run, text: string): Query {
  const keys = new Capture();
  const system = { ...run.system, stdin: inputOf(`${text.replaceAll('\n', ' ')}\n`) };
  makeKeys(new Run(system, 'mkey', { strict: true }), { tags: false }, keys);
  return huntQuery(run, toByteString(keys.bytes()), '');
}

/** The query that lookbib would search for, and what became of each word. */
export function readQuery(
  run: Run,
  text: string,
  common: ReadonlySet<ByteString>,
): { query: Query; words: ExplainedWord[] } {
  const typed = parseQuery(encodeText(text), mkeyKey(common));
  return {
    query: run.keeps('dropped-words') ? throughMkey(run, text) : typed,
    words: typed.words.map((word) => ({
      word: word.typed,
      keys: word.keys,
      remark: remarkOn(run, word, common),
    })),
  };
}
