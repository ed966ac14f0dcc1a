/** Which words of a file are keys. */
import type { Run } from '../../system/run.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import { commonWords } from './common-words.js';
import { codeOf, isUnwantedNumber, KEY_LENGTH } from './key-code.js';

export const DEFAULT_MAX_KEYS = 100;
const DEFAULT_MIN_LENGTH = 3;
export const DEFAULT_IGNORED_FIELDS = 'XYZ#';
/** Keys come only from the lines that end within this many bytes of a record's start. */
export const KEYED_BYTES = 499;

/** mkey's choices. */
export interface KeyOptions {
  /** -c: the file of common words. */
  readonly commonFile?: string;
  /** -n: how many of them to drop (100). */
  readonly commonCount?: number;
  /** -i: the key letters of the fields to pass over (XYZ#). */
  readonly ignoredFields?: string;
  /** -k: the most keys for one item (100). */
  readonly maxKeys?: number;
  /** -l: the shortest key (3). */
  readonly minLength?: number;
  /** -w: each file is one item. */
  readonly wholeFile?: boolean;
}

export interface KeyRules {
  readonly common: ReadonlySet<ByteString>;
  readonly ignoredFields: ByteString;
  readonly maxKeys: number;
  readonly minLength: number;
  readonly wholeFile: boolean;
  /** The defects of V7's reading that are kept. */
  readonly onlyEmptyLinesSeparate: boolean;
  readonly onlyLineFeedsEndLines: boolean;
  readonly piecesAreLines: boolean;
  readonly losesLastWord: boolean;
  readonly stopsAtNul: boolean;
}

export function keyRules(run: Run, options: KeyOptions = {}): KeyRules {
  const { minLength = 0 } = options;
  return {
    common: commonWords(run, options.commonFile, options.commonCount),
    ignoredFields: encodeText(options.ignoredFields ?? DEFAULT_IGNORED_FIELDS),
    maxKeys: Math.max(options.maxKeys ?? DEFAULT_MAX_KEYS, 0),
    minLength: minLength > 0 ? minLength : DEFAULT_MIN_LENGTH,
    wholeFile: options.wholeFile ?? false,
    onlyEmptyLinesSeparate: run.keeps('blank-looking-lines'),
    onlyLineFeedsEndLines: run.keeps('line-ends'),
    piecesAreLines: run.keeps('long-lines'),
    losesLastWord: run.keeps('last-word'),
    stopsAtNul: run.keeps('encodings'),
  };
}

/** The key for a run of letters and digits, before any is dropped. */
export function truncated(word: ByteString): ByteString {
  return word.slice(0, KEY_LENGTH).toLowerCase();
}

/** Why mkey, with its usual shortest key, makes no key of a run of letters and digits; undefined if it makes one. */
export function whyNoKey(word: ByteString, common: ReadonlySet<ByteString>): string | undefined {
  const key = truncated(word);
  if (key.length < DEFAULT_MIN_LENGTH) return 'it has fewer than three letters';
  if (key[0] <= '9' && isUnwantedNumber(codeOf(key) ?? 0, key.length))
    return 'it starts with a digit and is not a year from 1900 to 1999';
  if (!common.has(key)) return undefined;
  return word.length > KEY_LENGTH ? `it is cut to the common word '${key}'` : 'it is a common word';
}

/** The keys that mkey makes of a word. It breaks one at each accent. */
export function keysOfWord(word: string, common: ReadonlySet<ByteString>): ByteString[] {
  return (word.match(/[A-Za-z0-9]+/g) ?? []).filter((piece) => !whyNoKey(piece, common)).map(truncated);
}
