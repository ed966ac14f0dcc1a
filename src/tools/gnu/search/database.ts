/** What every kind of database offers: the records that may have some keys. */
import type { Diagnostics } from '../../diagnostics.js';
import type { Files } from '../../system/system.js';
import type { ByteString } from '../../text/bytes.js';
import type { Decoder } from '../../text/decoder.js';
import type { Matching } from './match.js';

export interface Candidate {
  readonly path: string;
  /** The record's offset in its file. */
  readonly start: number;
  readonly text: ByteString;
  /** The rules to check it by. An index keeps those that it was made with. */
  readonly matching: Matching;
}

export interface Database {
  /** The files that hold its records. */
  readonly paths: readonly string[];
  /** At least the records that have all the keys, in the order in which GNU finds them. */
  candidates(keys: readonly string[], matching: Matching): Iterable<Candidate>;
  close(): void;
}

export interface Reader {
  readonly files: Files;
  readonly decoder: Decoder;
  readonly diagnostics: Diagnostics;
}
