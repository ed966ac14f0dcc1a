/** Which words of a file are keys. */
import type { Run } from '../../system/run.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import { machineNamed, type Years } from '../lesk/machines.js';
import { commonWordsOf, type CommonWordOptions } from './common-words.js';
import { codeOf, isLaterYear, isUnwantedNumber, KEY_LENGTH } from './key-code.js';

export const DEFAULT_MAX_KEYS = 100;
const DEFAULT_MIN_LENGTH = 3;
export const DEFAULT_IGNORED_FIELDS = 'XYZ#';
/** Keys come only from the lines that end within this many bytes of a record's start. */
export const KEYED_BYTES = 499;
export const YEARS: readonly Years[] = ['1900-1999', '1000-2099'];

/** mkey's choices. */
export interface KeyOptions extends CommonWordOptions {
  /** -i: the key letters of the fields to pass over (XYZ#). */
  readonly ignoredFields?: string;
  /** -k: the most keys for one item (100). */
  readonly maxKeys?: number;
  /** -l: the shortest key (3). */
  readonly minLength?: number;
  /** -w: each file is one item. */
  readonly wholeFile?: boolean;
  /** --years: the numbers that are keys (the machine's). */
  readonly years?: Years;
}

export interface KeyRules {
  readonly common: ReadonlySet<ByteString>;
  readonly ignoredFields: ByteString;
  readonly maxKeys: number;
  readonly minLength: number;
  readonly wholeFile: boolean;
  readonly years: Years;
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
    common: commonWordsOf(run, options),
    ignoredFields: encodeText(options.ignoredFields ?? DEFAULT_IGNORED_FIELDS),
    maxKeys: Math.max(options.maxKeys ?? DEFAULT_MAX_KEYS, 0),
    minLength: minLength > 0 ? minLength : DEFAULT_MIN_LENGTH,
    wholeFile: options.wholeFile ?? false,
    years: options.years ?? machineNamed(options.machine).years,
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
export function whyNoKey(
  word: ByteString,
  common: ReadonlySet<ByteString>,
  years = YEARS[0],
): string | undefined {
  const key = truncated(word);
  if (key.length < DEFAULT_MIN_LENGTH) return 'it has fewer than three letters';
  const code = key[0] <= '9' ? (codeOf(key) ?? 0) : 0;
  if (isUnwantedNumber(code, key.length) && !(years === '1000-2099' && isLaterYear(code, key.length)))
    return `it starts with a digit and is not a year from ${years.replace('-', ' to ')}`;
  if (!common.has(key)) return undefined;
  return word.length > KEY_LENGTH ? `it is cut to the common word '${key}'` : 'it is a common word';
}

/** The keys that mkey makes of a word. It breaks one at each accent. */
export function keysOfWord(word: string, common: ReadonlySet<ByteString>, years?: Years): ByteString[] {
  return (word.match(/[A-Za-z0-9]+/g) ?? [])
    .filter((piece) => !whyNoKey(piece, common, years))
    .map(truncated);
}
