/** The databases that a run searches, in the order in which they were named. */
import { hasCode } from '../../../errors.js';
import type { System } from '../../system/system.js';
import type { ByteString } from '../../text/bytes.js';
import type { Candidate, Database, Reader } from './database.js';
import { INDEX_SUFFIX, IndexFile } from './index-file.js';
import { IndexedFiles } from './indexed.js';
import { keysOf, matches, type Matching } from './match.js';
import { readBibliography, UnindexedFile } from './unindexed.js';

const DEFAULT_DATABASE = '/usr/dict/papers/Ind';

export type Hit = Omit<Candidate, 'matching'>;

export class Databases {
  private readonly list: Database[] = [];

  /** `view` picks the part of a record that is searched and returned. */
  constructor(
    private readonly reader: Reader,
    private readonly view: (record: ByteString) => ByteString = (record) => record,
  ) {}

  get isEmpty(): boolean {
    return this.list.length === 0;
  }

  add(name: string): void {
    this.list.push(
      this.openIndex(name) ?? new UnindexedFile(readBibliography(this.reader, name), this.reader.decoder),
    );
  }

  /** The one that REFER names must exist; the one on the V7 tape need not. */
  addDefault(env: System['env']): void {
    try {
      this.add(env.REFER || DEFAULT_DATABASE);
    } catch (error) {
      if (!hasCode(error, 'NOT_FOUND')) throw error;
      if (env.REFER) this.reader.diagnostics.warn(`REFER: ${error.message}`);
    }
  }

  *search(query: ByteString, matching: Matching): Generator<Hit> {
    const keys = keysOf(query);
    if (keys.length === 0) return;
    for (const database of this.list) {
      for (const candidate of database.candidates(keys, matching)) {
        const text = this.view(candidate.text);
        if (matches(text, keys, candidate.matching))
          yield { path: candidate.path, start: candidate.start, text };
      }
    }
  }

  close(): void {
    for (const database of this.list.splice(0)) database.close();
  }

  /** A damaged index is passed over if the file that it is named after is there. */
  private openIndex(name: string): Database | undefined {
    const { files, diagnostics } = this.reader;
    const path = name + INDEX_SUFFIX;
    if (files.stat(path)?.kind !== 'file') return undefined;
    const file = files.open(path);
    try {
      return new IndexedFiles(new IndexFile(path, file), file.mtime, this.reader);
    } catch (error) {
      file.close();
      if (!hasCode(error, 'BAD_INDEX') || !files.stat(name)) throw error;
      diagnostics.warn(error.message);
      return undefined;
    }
  }
}
