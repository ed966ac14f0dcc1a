/** A query as its author meant it: the keys that V7 would search for, and the words that it would drop. */
import { KEY_LENGTH } from '../index/keys/key-code.js';
import { truncated, whyNoKey } from '../index/keys/rules.js';
import { isAscii, type ByteString } from '../base/bytes.js';
import { guessText } from '../records/encoding.js';
import { wordsOf } from '../records/fold.js';

export interface QueryWord {
  readonly typed: string;
  /** Usually one or none; V7 breaks a word at each accent. */
  readonly keys: readonly ByteString[];
  /** A year that is no key, or a word with an accent. Whoever types one means it to count. */
  readonly isTelling: boolean;
}

export interface Query {
  readonly words: readonly QueryWord[];
  readonly keys: readonly ByteString[];
}

/** The key for a run of ASCII letters and digits, if it gives one. */
export type KeyMaker = (run: ByteString) => ByteString | undefined;

/** hunt takes every word, as it is. */
export const huntKey: KeyMaker = (run) => run.slice(0, KEY_LENGTH);

/** lookbib takes what mkey takes. */
export function mkeyKey(common: ReadonlySet<ByteString>): KeyMaker {
  return (run) => (whyNoKey(run, common) ? undefined : truncated(run));
}

const TELLING_YEAR = /^(1[0-8]|2\d)\d\d[a-z]?$/;

export function parseQuery(text: ByteString, keyFor: KeyMaker): Query {
  const allKeys: ByteString[] = [];
  const isPlain = isAscii(text);
  const words = wordsOf(guessText(text)).map((typed) => {
    const hasAccent = !isPlain && !isAscii(typed);
    const keys: ByteString[] = [];
    (hasAccent ? (typed.match(/[A-Za-z0-9]+/g) ?? []) : [typed]).forEach((run) => {
      const key = keyFor(run);
      if (key !== undefined) keys.push(key);
    });
    allKeys.push(...keys);
    return { typed, keys, isTelling: hasAccent || TELLING_YEAR.test(typed) };
  });
  return { words, keys: allKeys };
}

/** The words that a record must have. */
export function searchedWords({ words }: Query): QueryWord[] {
  return words.filter(({ keys, isTelling }) => isTelling || keys.length > 0);
}

/** The others: short and common words and plain numbers, which can only settle a tie. */
export function looseWords({ words }: Query): QueryWord[] {
  return words.filter(({ keys, isTelling }) => !isTelling && keys.length === 0);
}

export function quoted({ words }: Pick<Query, 'words'>): string {
  return `'${words.map(({ typed }) => typed).join(' ')}'`;
}
