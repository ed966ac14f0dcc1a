/** What every kind of database offers: the records that may have some keys. */
import type { DataFile } from '../../../search/data-file.js';
import type { Hit } from '../../../search/hit.js';
import type { Matching } from './match.js';

export interface GnuDatabase {
  /** The files of records that it covers. */
  readonly files: readonly DataFile[];
  /** A .i index is searched by the rules that it was made with, whatever the run's are. */
  readonly matching?: Matching;
  /**
   * The records that may have all the keys, in the order in which GNU finds them. Where there is a
   * slower and more thorough search, it comes as a second list, for when the first has no match.
   */
  candidates(keys: readonly string[], matching: Matching): Iterable<Hit>[];
  close?(): void;
}
