/** Sort keys. They compare byte by byte, and are printed in a comment above each sorted reference. */
import { lowerAscii, type ByteString } from '../../../base/bytes.js';
import { dateKey } from '../../../records/dates.js';
import { spelling, type Alphabet, type Glyph } from '../../../records/letters.js';
import { breaksWords, parseName } from './names.js';
import type { Fields } from './record.js';

/** Control characters sort before letters, so that a shorter part comes before a longer one. */
const BETWEEN_FIELDS = '\x01';
const BETWEEN_VALUES = '\x02';
const BETWEEN_NAME_PARTS = '\x03';
/** So that A.M. sorts as A. M. does. */
const NAME_BREAKS = '.,';

export interface SortRules {
  readonly alphabet: Alphabet;
  /** The words that do not count at the start of a title. */
  readonly articles: readonly ByteString[];
  readonly substituteAuthors: boolean;
}

/** The letters and digits, with `gap` between words. Spaces end a word, and so does any of `breaks`. */
function wordsKey(glyphs: readonly Glyph[], gap = '', breaks = ''): ByteString {
  let result = '';
  let pending = '';
  for (const { kind, key, text } of glyphs) {
    if ((kind === 'space' || breaks.includes(text)) && result !== '') pending = gap;
    if (key === '') continue;
    result += pending + key;
    pending = '';
  }
  return result;
}

function nameKey(glyphs: readonly Glyph[]): ByteString {
  const { first, last, suffix } = parseName(glyphs);
  return [wordsKey(last), wordsKey(first, ' ', NAME_BREAKS), wordsKey(suffix, ' ', NAME_BREAKS)].join(
    BETWEEN_NAME_PARTS,
  );
}

function titleKey(glyphs: readonly Glyph[], { articles }: SortRules): ByteString {
  const start = glyphs.findIndex((glyph) => !breaksWords(glyph));
  const end = glyphs.findIndex((glyph, i) => i > start && breaksWords(glyph));
  const firstWord = lowerAscii(spelling(glyphs.slice(start, end)));
  const hasMore = end > 0 && !glyphs.slice(end).every(breaksWords);
  const skip = hasMore && articles.some((article) => lowerAscii(article) === firstWord);
  return wordsKey(skip ? glyphs.slice(end) : glyphs, ' ');
}

function valueKey(field: string, value: ByteString, rules: SortRules): ByteString {
  const glyphs = rules.alphabet.split(value);
  if ('AE'.includes(field)) return nameKey(glyphs);
  if ('BJT'.includes(field)) return titleKey(glyphs, rules);
  // A date without a year is usually `in press`, and so comes last.
  if (field === 'D') return dateKey(value) ?? `A${wordsKey(glyphs, ' ')}`;
  return wordsKey(glyphs, ' ');
}

function valueKeys(fields: Fields, field: string, count: number, rules: SortRules): ByteString[] {
  const choices = field !== 'A' ? [] : [...(rules.substituteAuthors ? 'AQET' : 'AQ')];
  const name = choices.find((letter) => fields.has(letter)) ?? field;
  return (fields.get(name) ?? [])
    .filter((value, i, all) => i < count && (value !== '' || i < all.length - 1))
    .map((value) => valueKey(name, value, rules));
}

export function authorKeys(fields: Fields, rules: SortRules): ByteString[] {
  return valueKeys(fields, 'A', Infinity, rules);
}

export function lastNameKey(authorKey: ByteString): ByteString {
  return authorKey.split(BETWEEN_NAME_PARTS, 1)[0];
}

/** The tentative value of `@`: the same for any two lists of authors that sort alike. */
export function tentativeAuthors(keys: readonly ByteString[]): ByteString {
  const joined = keys.join(BETWEEN_VALUES);
  return joined && joined + BETWEEN_VALUES;
}

/** A tentative label may hold `tentativeAuthors`, which is a key already. */
function labelKey(label: ByteString, alphabet: Alphabet): ByteString {
  return label.replace(/[^\x02\x03]+/g, (text) => wordsKey(alphabet.split(text), ' '));
}

/** `order` is as in the sort command: `A+D`, `A2T`, `.` for the tentative label. */
export function sortKey(fields: Fields, tentative: ByteString, order: string, rules: SortRules): ByteString {
  return [...order.matchAll(/([^])(\+|\d*)/g)]
    .map(([, field, count]) =>
      field === '.'
        ? labelKey(tentative, rules.alphabet)
        : valueKeys(fields, field, count === '+' ? Infinity : Number(count || 1), rules).join(BETWEEN_VALUES),
    )
    .join(BETWEEN_FIELDS);
}
