/** A database with a .i index. What the index cannot answer is searched for in its files. */
import type { Run } from '../../../system/run.js';
import type { DataFile, DataFiles } from '../../../search/data-file.js';
import { Hit } from '../../../search/hit.js';
import { looksBlank } from '../../../records/decoder.js';
import type { GnuDatabase } from './database.js';
import type { IndexFile, Tag } from '../../../index/gnu/file.js';
import { commonKeys, commonWordsIn, slotOf, type KeyRules } from '../../../index/gnu/keys.js';
import { locateCommonWords, locator } from '../../../index/gnu/locate.js';
import { matches, type Matching } from './match.js';
import { Sieve } from './sieve.js';
import { scan, UnindexedFile } from './unindexed.js';

/** More than this after a file's last record is taken for new text without being read. */
const TAIL_BYTES = 1 << 16;

/** A file has changed if it is newer than the index, or no longer ends where its last record did. */
function hasChanged(file: DataFile, last: Tag | undefined, indexTime: number): boolean {
  const { size = 0, mtime = 0 } = file.info ?? {};
  if (Math.floor(mtime) > Math.floor(indexTime)) return true;
  if (last?.length === 0) return false;
  const start = last ? last.start + last.length : 0;
  const length = size - start;
  return length < 0 || length > TAIL_BYTES || !file.text({ start, length }).split('\n').every(looksBlank);
}

export class IndexedFiles implements GnuDatabase {
  readonly files: readonly DataFile[];
  readonly matching: Matching;
  private readonly sieve: Sieve;
  private readonly all: UnindexedFile[] = [];
  private readonly changed: UnindexedFile[] = [];
  /** The files that are as the index describes them, by the number that tags use. */
  private readonly current = new Map<number, UnindexedFile>();
  /** Undefined when the common words are lost, so that nobody can tell which keys the index has. */
  private readonly rules?: KeyRules;

  constructor(
    private readonly index: IndexFile,
    private readonly run: Run,
    dataFiles: DataFiles,
  ) {
    const locate = locator(run.system.files, index);
    for (const [number, name] of index.names) {
      const path = locate(name);
      if (path === undefined) run.diagnostics.fail(`${index.path}: cannot find ${name}, which it indexes`);
      else this.add(number, dataFiles.get(path));
    }
    this.files = this.all.flatMap(({ files }) => files);
    this.matching = index.recipe;
    this.sieve = new Sieve(index);
    const common = this.commonWords();
    this.rules = common && { ...index.recipe, slots: index.slots, common, allNumbers: false };
  }

  candidates(keys: readonly string[]): Iterable<Hit>[] {
    const { rules } = this;
    const slots = rules ? keys.map((key) => slotOf(key, rules)).filter((slot) => slot !== undefined) : [];
    return [slots.length > 0 ? this.hits(slots, keys) : scan(this.all, keys, this.matching)];
  }

  close(): void {
    this.index.close();
  }

  private *hits(slots: readonly number[], keys: readonly string[]): Generator<Hit> {
    const { index } = this;
    for (const number of this.sieve.tagsIn(slots)) {
      const tag = index.tag(number);
      const data = this.current.get(tag.file);
      if (data && tag.length > 0) yield new Hit({ file: data.file.path, span: tag }, data.file);
      else if (data) yield* this.firstMatch(data, keys);
    }
    if (this.changed.length > 0) yield* scan(this.changed, keys, this.matching);
  }

  /** An index of whole files leads to a file, and GNU answers with the first of its records that has the keys. */
  private firstMatch(data: UnindexedFile, keys: readonly string[]): Hit[] {
    for (const hit of data.hits(keys, this.matching))
      if (matches(hit.text, keys, this.matching)) return [hit];
    return [];
  }

  private add(number: number, file: DataFile): void {
    const { index } = this;
    const last = index.lastTag(number);
    const unindexed = new UnindexedFile(file);
    this.all.push(unindexed);
    if (!hasChanged(file, last, index.mtime)) return void this.current.set(number, unindexed);
    this.changed.push(unindexed);
    this.run.diagnostics.warn(
      `${file.path} was modified after ${index.path} was made, and is searched without it`,
    );
  }

  private commonWords(): ReadonlySet<string> | undefined {
    const { system, diagnostics } = this.run;
    const { commonFile, commonCount, truncate } = this.index.recipe;
    if (commonCount === 0) return new Set();
    const path = locateCommonWords(system.files, this.index);
    if (path !== undefined)
      return commonKeys(commonWordsIn(system.files, path).slice(0, commonCount), truncate);
    diagnostics.warn(`${this.index.path} is not used, because its common words are missing: ${commonFile}`);
    return undefined;
  }
}
