/** A database with a V7 index. V7 keeps fewer of a record's words than GNU searches, so its files are the last resort. */
import { commonWords } from '../../../index/keys/common-words.js';
import type { Run } from '../../../system/run.js';
import type { DataFile } from '../../../search/data-file.js';
import type { Hit } from '../../../search/hit.js';
import type { Indexed } from '../../../search/indexed.js';
import { mkeyKey, type KeyMaker } from '../../../search/query.js';
import type { GnuDatabase } from './database.js';
import { DEFAULT_MATCHING, type Matching } from './match.js';
import { scan, UnindexedFile } from './unindexed.js';

export class V7IndexedFiles implements GnuDatabase {
  readonly files: readonly DataFile[];
  private readonly all: readonly UnindexedFile[];
  private readonly keyFor: KeyMaker;

  constructor(
    private readonly indexed: Indexed,
    run: Run,
  ) {
    this.files = [...indexed.recordFiles().values()];
    this.all = this.files.map((file) => new UnindexedFile(file));
    this.keyFor = mkeyKey(commonWords(run));
  }

  candidates(keys: readonly string[], matching: Matching): Iterable<Hit>[] {
    const thorough = scan(this.all, keys, matching);
    if (this.indexed.changedFiles().size > 0 || matching.truncate < DEFAULT_MATCHING.truncate)
      return [thorough];
    return [this.indexed.candidates(keys.flatMap((key) => this.keyFor(key) ?? [])), thorough];
  }
}
