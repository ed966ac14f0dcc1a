/**
 * An index is three or four files with one base name.
 *
 *   .ia  entries   [ slots | wide ][ a long per slot: its offset in .ib ][ a word per slot: its count ]
 *   .ib  postings  for slot 0 and each used slot, ascending offsets in .ic, then -1
 *   .ic  tags      a line per item: name:start,length
 *   .id  keys      a line per item, only with inv -d
 *
 * Postings are words until .ic reaches 65,536 bytes, and longs from then on. An empty slot points
 * at the terminator before it. The last used slot's count is left 0, and counts wrap at 16 bits:
 * they only ever suggest an order of search.
 */
import layouts, { type Layout, type Structure } from 'buffer-layout';
import { int, long, word } from '../../pdp11/layout.js';
import { INT_MAX, LONG_BYTES, WORD_BYTES } from '../../pdp11/word.js';

export const WIDE_TAG_BYTES = 65536;
export const TERMINATOR = -1;
/** The table's size is a signed word, and no hash is larger. */
export const MAX_SLOTS = INT_MAX;
/** What V7's own scripts ask for. */
export const USUAL_SLOTS = 997;
/** Where V7's lookbib and refer look. */
export const DEFAULT_DATABASE = '/usr/dict/papers/Ind';

export interface EntryHeader {
  readonly slots: number;
  /** 1 if postings are longs. */
  readonly wide: number;
}

export interface Entries {
  readonly header: EntryHeader;
  readonly pointers: number[];
  readonly counts: number[];
}

export const HEADER = layouts.struct<EntryHeader>([int('slots'), int('wide')], 'header');
export const POINTER = long();
export const COUNT = int();

/** The whole of a .ia file. */
export function entriesLayout(slots: number): Structure<Entries> {
  return layouts.struct<Entries>([
    HEADER,
    layouts.seq(POINTER, slots, 'pointers'),
    layouts.seq(COUNT, slots, 'counts'),
  ]);
}

/** One cell of a .ib file. A narrow terminator reads as 65535. */
export function postingLayout(wide: boolean): Layout<number> {
  return wide ? long() : word();
}

export function postingBytes(wide: boolean): number {
  return wide ? LONG_BYTES : WORD_BYTES;
}

export interface IndexPaths {
  readonly entries: string;
  readonly postings: string;
  readonly tags: string;
  readonly keys: string;
}

export function indexPaths(base: string): IndexPaths {
  return { entries: `${base}.ia`, postings: `${base}.ib`, tags: `${base}.ic`, keys: `${base}.id` };
}

/** The contents of an index's files. */
export interface IndexBytes {
  readonly entries: Uint8Array;
  readonly postings: Uint8Array;
  readonly tags: Uint8Array;
  readonly keys?: Uint8Array;
}
