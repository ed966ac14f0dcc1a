/** Opens databases by name, and holds what the searches of one run share. */
import { V7ReferError } from '../base/errors.js';
import { budgetOf } from '../pdp11/budget.js';
import { DEFAULT_DATABASE, indexPaths } from '../index/lesk/format.js';
import { IndexReader } from '../index/lesk/reader.js';
import { keyRules, type KeyRules } from '../index/keys/rules.js';
import { V7Exit, type Run } from '../system/run.js';
import { folderOf, nameOf, within } from '../system/path.js';
import { encodeText } from '../base/bytes.js';
import { DataFiles } from './data-file.js';
import type { Database, SearchSettings } from './database.js';
import { Indexed } from './indexed.js';
import { Unindexed } from './unindexed.js';
import { V7_INDEX_FILES } from '../strict/drops.js';

/** What V7's programs remember from one search to the next, mostly by mistake. */
export interface V7Memory {
  /** The last folder that was named. It goes before tags even when a later index has none. */
  folder: string;
  /** The last database. It is known by its last name alone. */
  opened?: { readonly name: string; readonly index?: IndexReader };
  indexTime: number;
  firstSlot: number;
  changed: string[];
  changedNameBytes: number;
  /** The files that refer keeps open for its list, and the most that searches have had open besides. */
  scratchFiles: number;
  mostFiles: number;
  /** Set when V7 exits while its standard output is redirected, and loses what it had buffered. */
  outputIsLost: boolean;
}

export class Searcher {
  readonly dataFiles: DataFiles;
  readonly v7: V7Memory = {
    folder: '',
    indexTime: 0,
    firstSlot: 0,
    changed: [],
    changedNameBytes: 0,
    scratchFiles: 0,
    mostFiles: 0,
    outputIsLost: false,
  };
  private readonly databases = new Map<string, Database>();
  private readonly indexes: IndexReader[] = [];
  private rules?: KeyRules;

  constructor(
    readonly run: Run,
    readonly settings: SearchSettings,
  ) {
    this.dataFiles = new DataFiles(run);
  }

  keyRules(wholeFile = false): KeyRules {
    this.rules ??= keyRules(this.run, this.settings.keyOptions);
    return wholeFile === this.rules.wholeFile ? this.rules : { ...this.rules, wholeFile };
  }

  /** Whether there is an index or a file of this name. */
  exists(name: string): boolean {
    const { entries, postings } = indexPaths(name);
    return (
      this.databases.has(name) || [entries, postings, name].some((path) => this.run.system.files.stat(path))
    );
  }

  /** The index with this base name or, if there is none, the file. */
  open(name: string): Database {
    if (this.run.keeps('database-names')) return this.openAsV7(name);
    let database = this.databases.get(name);
    if (!database) this.databases.set(name, (database = this.openSoundly(name)));
    return database;
  }

  close(): void {
    this.dataFiles.close();
    for (const index of this.indexes.splice(0)) index.close();
  }

  /** V7's matcher ends the program when it is given no keys. */
  failForNoKeys(losesOutput: boolean): never {
    this.run.sayAsV7('bad fgrep call\n');
    this.v7.outputIsLost = losesOutput;
    throw new V7Exit(2);
  }

  private openIndex(base: string): IndexReader {
    const index = new IndexReader(this.run.system.files, base);
    this.indexes.push(index);
    return index;
  }

  private openSoundly(name: string): Database {
    const { files } = this.run.system;
    const { entries, postings, tags } = indexPaths(name);
    const absent = [entries, postings, tags].filter((path) => !files.stat(path));
    if (absent.length === 0) return new Indexed(this, this.openIndex(name), folderOf(name));
    const file = this.dataFiles.get(name);
    if (!file.info) {
      if (absent.length < 3)
        throw new V7ReferError('BAD_INDEX', `${absent[0]}: no such file, so the index is incomplete`);
      let advice =
        name === DEFAULT_DATABASE ? '; name a bibliography with -p, or a V7 disk with --image' : '';
      if (files.stat(`${name}.i`))
        advice = `; ${name}.i is GNU's kind, which "v7refer gnu refer" and "gnu lkbib" read`;
      throw new V7ReferError(
        'NOT_FOUND',
        `${name}: there is no such index (${entries}) or bibliography${advice}`,
      );
    }
    const base = name.replace(/\.i[abcd]$/, '');
    if (base !== name && files.stat(indexPaths(base).entries)) return this.openSoundly(base);
    if (absent.length < 3)
      this.run.advise(`${absent[0]}: no such file, so ${name} is searched without its index`);
    return new Unindexed(this, file, nameOf(name), folderOf(name));
  }

  /** V7 changes to the database's folder, if it can, and from there on uses the last name alone. */
  private openAsV7(path: string): Database {
    const { v7, run } = this;
    const name = nameOf(path);
    if (
      encodeText(path).length > (this.settings.program === 'refer' ? 49 : 96) ||
      encodeText(name).length > 29
    ) {
      run.stop(`${path}: the name overruns V7's buffer for it`);
    }
    if (path.includes('/')) v7.folder = folderOf(path);
    const folder = run.system.files.stat(folderOf(path))?.kind === 'directory' ? folderOf(path) : '';
    const unindexed = (): Unindexed =>
      new Unindexed(this, this.dataFiles.get(within(folder, name)), name, folder);
    if (v7.opened?.name !== name) {
      const index = this.loadAsV7(within(folder, name), encodeText(name));
      v7.opened = { name, index };
      if (index) v7.indexTime = Math.floor(index.mtime);
      else unindexed().list(0);
    }
    return v7.opened.index ? new Indexed(this, v7.opened.index, folder) : unindexed();
  }

  private loadAsV7(base: string, name: string): IndexReader | undefined {
    const { run } = this;
    const { program, listLength, sorting } = this.settings;
    const has = (suffix: string): boolean => run.system.files.stat(base + suffix) !== undefined;
    if (program === 'hunt') {
      if (!has('.ia')) run.errorAsV7(`No files ${name}.ia`);
      if (!has('.ib') || !has('.ic')) run.errorAsV7(`Index incomplete ${name}.ib`);
    } else if (!has('.ib')) return has('') || has('.ig') ? undefined : run.errorAsV7(`No files ${name}\n`);
    for (const suffix of ['.ia', '.ic'])
      if (!has(suffix)) run.errorAsV7(`Missing expected file ${name}${suffix}`);

    this.v7.mostFiles = Math.max(this.v7.mostFiles, V7_INDEX_FILES);
    const index = this.openIndex(base);
    const { slots, wide } = index;
    const { shortOf } = budgetOf(program, { slots, wide, listLength, sorting });
    if (program === 'refer') {
      if (shortOf === 'entries') run.errorAsV7(`No space for hash list (${slots})`);
      if (shortOf === 'counts') run.errorAsV7(`No space for hash frequencies (${slots})`);
      if (shortOf === 'candidates') run.errorAsV7('no space for answer list');
    } else if (shortOf === 'counts') run.assertionAsV7('hunt1.c', 131);
    else if (shortOf === 'entries' || shortOf === 'candidates')
      run.stop(`${base}: V7's hunt has no room for the ${shortOf}`);
    return index;
  }
}
