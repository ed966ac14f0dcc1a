/** What can be searched: an index, or a file that has none. */
import type { KeyOptions } from '../index/keys/rules.js';
import type { ByteString } from '../base/bytes.js';
import type { DataFile } from './data-file.js';
import type { Hit } from './hit.js';

export interface Database {
  readonly name: string;
  /** The items that have the keys: the best coordination level first, and otherwise in the order of the files. */
  search(keys: readonly ByteString[]): Hit[];
  /** The files of records that it covers, by the names that their tags hold. */
  recordFiles(): Map<string, DataFile>;
}

export interface SearchSettings {
  /** Whose limits apply under --strict. */
  readonly program: 'hunt' | 'refer';
  /** The coordination level: how many keys an item may lack. */
  readonly missing?: number;
  /** The most candidates to consider. */
  readonly listLength?: number;
  /** Whether refer has a file buffer in its heap before it loads the index. */
  readonly sorting?: boolean;
  readonly keepFalseDrops?: boolean;
  /** Use the index even for a file that has changed since. */
  readonly trustIndex?: boolean;
  /** Fetches the text for a tag, in place of reading its file. */
  readonly deliver?: (tag: string) => Uint8Array;
  /** Told the slot of each key, and the number of postings there. */
  readonly onKey?: (key: ByteString, slot: number, postings: number) => void;
  /** How the index's keys were made, for files that must be read again. */
  readonly keyOptions?: KeyOptions;
}

export function bestFirst(hits: Hit[]): Hit[] {
  return hits.sort((a, b) => b.level - a.level);
}
