/** The databases that a run searches, in the order in which they were named. */
import { hasCode } from '../../../base/errors.js';
import { DEFAULT_DATABASE, indexPaths } from '../../../index/lesk/format.js';
import type { Run } from '../../../system/run.js';
import type { DataFile } from '../../../search/data-file.js';
import { Hit } from '../../../search/hit.js';
import { Indexed } from '../../../search/indexed.js';
import { Searcher } from '../../../search/searcher.js';
import { isAscii, type ByteString } from '../../../base/bytes.js';
import { checkBibliography } from '../../../records/records.js';
import type { GnuDatabase } from './database.js';
import { INDEX_SUFFIX, IndexFile } from '../../../index/gnu/file.js';
import { IndexedFiles } from './indexed.js';
import { foldedWords, keysOf, matches, matchesFolded, type Matching } from './match.js';
import { UnindexedFile } from './unindexed.js';
import { V7IndexedFiles } from './v7-indexed.js';

export class Databases {
  private readonly list: GnuDatabase[] = [];
  private readonly searcher: Searcher;

  /** `textOf` gives the part of a record that is searched. */
  constructor(
    private readonly run: Run,
    private readonly textOf: (hit: Hit) => ByteString,
  ) {
    this.searcher = new Searcher(run, { program: 'refer' });
  }

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  get files(): DataFile[] {
    return [...new Set(this.list.flatMap(({ files }) => files))];
  }

  add(name: string): void {
    this.list.push(this.openIndex(name) ?? this.openV7Index(name) ?? this.openFile(name));
  }

  /** Only a default that REFER names is missed. */
  addDefault(): void {
    const { REFER } = this.run.system.env;
    try {
      this.add(REFER || DEFAULT_DATABASE);
    } catch (error) {
      if (!hasCode(error, 'NOT_FOUND')) throw error;
      if (REFER) this.run.diagnostics.warn(`REFER: ${error.message}`);
    }
  }

  /**
   * GNU breaks words at every byte outside ASCII, so to it Müller is Möller, and Иванов is nothing.
   * Here such words must match too, though without case or accents if nothing matches with them.
   */
  *search(query: ByteString, usual: Matching): Generator<Hit> {
    const keys = keysOf(query);
    const words = isAscii(query) ? [] : foldedWords(query);
    let found = 0;
    for (const database of keys.length > 0 ? this.list : []) {
      const matching = database.matching ?? usual;
      const before = found;
      for (const candidates of database.candidates(keys, matching)) {
        for (const hit of found === before ? candidates : []) {
          const text = this.textOf(hit);
          if (!matches(text, keys, matching) || !matchesFolded(text, words, matching)) continue;
          found++;
          yield hit;
        }
      }
    }
    if (found === 0 && words.length > 0) yield* this.searchFolded(words, usual);
  }

  close(): void {
    for (const database of this.list.splice(0)) database.close?.();
    this.searcher.close();
  }

  private *searchFolded(words: readonly string[], usual: Matching): Generator<Hit> {
    for (const { files, matching = usual } of this.list) {
      for (const file of files) {
        const hits = file
          .fullText()
          .withAll(words)
          .map((span) => new Hit({ file: file.path, span }, file));
        yield* hits.filter((hit) => matchesFolded(this.textOf(hit), words, matching));
      }
    }
  }

  /** A damaged index is passed over if the file that it is named after is there. */
  private openIndex(name: string): GnuDatabase | undefined {
    const { system, diagnostics } = this.run;
    const path = name + INDEX_SUFFIX;
    if (system.files.stat(path)?.kind !== 'file') return undefined;
    const file = system.files.open(path);
    try {
      return new IndexedFiles(new IndexFile(path, file), this.run, this.searcher.dataFiles);
    } catch (error) {
      file.close();
      if (!hasCode(error, 'BAD_INDEX') || !system.files.stat(name)) throw error;
      diagnostics.warn(error.message);
      return undefined;
    }
  }

  /** An index of nothing but the named file is passed over, so that the answers are those that GNU gives. */
  private openV7Index(name: string): GnuDatabase | undefined {
    if (!this.run.system.files.stat(indexPaths(name).entries)) return undefined;
    const indexed = this.searcher.open(name);
    if (!(indexed instanceof Indexed)) return undefined;
    const database = new V7IndexedFiles(indexed, this.run);
    const named = this.searcher.dataFiles.get(name);
    return named.info && database.files.every((file) => file === named) ? undefined : database;
  }

  private openFile(name: string): GnuDatabase {
    const base = name.slice(0, -INDEX_SUFFIX.length);
    const file = this.searcher.dataFiles.get(name);
    const isIndex =
      name.endsWith(INDEX_SUFFIX) && file.info && file.bytes({ start: 0, length: 8 }).includes(0);
    const index = isIndex ? this.openIndex(base) : undefined;
    if (!index) checkBibliography(name, file.source().bytes);
    return index ?? new UnindexedFile(file);
  }
}
