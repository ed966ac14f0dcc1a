/** The search of a file that has no index, or has changed since its index was made. */
import { parseTag } from '../index/lesk/tag.js';
import { KEY_LENGTH } from '../index/keys/key-code.js';
import type { ByteString } from '../base/bytes.js';
import { candidatesOf } from '../index/lists.js';
import type { DataFile } from './data-file.js';
import { bestFirst, type Database } from './database.js';
import { Hit } from './hit.js';
import type { Searcher } from './searcher.js';
import { makeListing, searchListing } from '../strict/listing.js';

export class Unindexed implements Database {
  /** `name` is what the file's tags call it, from `folder`. */
  constructor(
    private readonly searcher: Searcher,
    private readonly file: DataFile,
    readonly name: string,
    private readonly folder: string,
    private readonly wholeFile = false,
  ) {}

  recordFiles(): Map<string, DataFile> {
    return new Map(this.wholeFile ? [] : [[this.name, this.file]]);
  }

  search(keys: readonly ByteString[]): Hit[] {
    const { run, settings } = this.searcher;
    if (run.keeps('unindexed-files')) return this.searchAsV7(keys);
    const index = this.file.index(this.searcher.keyRules(this.wholeFile));
    const distinct = [...new Set(keys)];
    let found = candidatesOf(
      distinct.map((key) => index.itemsWith(key)),
      settings.missing,
    );
    // V7's refer finds a short word inside a key here, though not through an index; documents may depend on it.
    if (
      found.length === 0 &&
      settings.program === 'refer' &&
      distinct.some((key) => key.length < KEY_LENGTH)
    ) {
      found = candidatesOf(
        distinct.map((key) => (key.length < KEY_LENGTH ? index.itemsWithPart(key) : index.itemsWith(key))),
      );
    }
    const hits = found.map(({ posting, level }) => {
      const hit = new Hit(
        { file: this.name, span: this.wholeFile ? undefined : index.spanOf(posting) },
        this.file,
      );
      hit.level = level;
      return hit;
    });
    return bestFirst(hits);
  }

  /** Makes V7's listing. From then on V7 takes the listing's time for the index's, and so trusts the stale index again. */
  list(openFiles: number): void {
    const { run, v7 } = this.searcher;
    // A data file and a scratch file; or the data and both the file and its old listing.
    v7.mostFiles = Math.max(
      v7.mostFiles,
      Math.max(openFiles, 1) + (run.system.files.stat(`${this.file.path}.ig`) ? 2 : 1),
    );
    v7.indexTime = makeListing(run, this.folder, this.name, v7.scratchFiles + openFiles);
  }

  private searchAsV7(keys: readonly ByteString[]): Hit[] {
    if (keys.length === 0) this.searcher.failForNoKeys(true);
    return searchListing(this.searcher.run, this.file.path, keys).map((line) =>
      Object.assign(new Hit(parseTag(line), this.file), { listed: true, v7Line: line }),
    );
  }
}
