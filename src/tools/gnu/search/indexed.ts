/** A database with a .i index. What the index cannot answer is searched for in its files. */
import type { OpenFile } from '../../system/system.js';
import { toByteString } from '../../text/bytes.js';
import { looksBlank } from '../../text/decoder.js';
import { detectEncoding, HEAD_BYTES, transcode, type Encoding } from '../../text/encoding.js';
import { sourceOf } from '../../text/source.js';
import type { Candidate, Database, Reader } from './database.js';
import type { IndexFile, Tag } from './index-file.js';
import { commonKeys, slotOf, type KeyRules } from './keys.js';
import { intersect } from './lists.js';
import { locateCommonWords, locator } from './locate.js';
import type { Matching } from './match.js';
import { UnindexedFile } from './unindexed.js';

/** More than this after a file's last record is taken for new text without being read. */
const TAIL_BYTES = 1 << 16;
const MAX_OPEN_FILES = 32;

interface DataFile {
  readonly path: string;
  readonly whole: boolean;
  /** Whether the index does not describe it. */
  readonly unindexed: boolean;
  contents?: UnindexedFile;
}

export class IndexedFiles implements Database {
  readonly paths: readonly string[];
  private readonly data = new Map<number, DataFile>();
  private readonly unindexed: DataFile[];
  private readonly opened = new Map<string, { file: OpenFile; encoding: Encoding }>();
  /** Undefined when the common words are lost, so that nobody can tell which keys the index has. */
  private readonly rules?: KeyRules;

  constructor(
    private readonly index: IndexFile,
    mtime: number,
    private readonly reader: Reader,
  ) {
    const { files, diagnostics } = reader;
    const locate = locator(files, index);
    for (const [number, name] of index.names) {
      const path = locate(name);
      if (path === undefined) diagnostics.fail(`${index.path}: cannot find ${name}, which it indexes`);
      else this.data.set(number, this.examine(path, index.lastTag(number), mtime));
    }
    this.paths = [...this.data.values()].map(({ path }) => path);
    this.unindexed = [...this.data.values()].filter(({ unindexed }) => unindexed);
    const common = this.commonWords();
    this.rules = common && { ...index.recipe, slots: index.slots, common, allNumbers: false };
  }

  *candidates(keys: readonly string[]): Generator<Candidate> {
    const { index, rules } = this;
    const matching: Matching = index.recipe;
    const slots = rules ? keys.map((key) => slotOf(key, rules)).filter((slot) => slot !== undefined) : [];
    if (slots.length > 0) {
      for (const number of intersect(slots.map((slot) => index.list(slot)))) {
        const tag = index.tag(number);
        const data = this.data.get(tag.file);
        if (data && !data.unindexed) yield this.candidate(data.path, tag, matching);
      }
    }
    for (const data of slots.length > 0 ? this.unindexed : this.data.values()) {
      const { files, decoder } = this.reader;
      data.contents ??= new UnindexedFile(
        sourceOf(data.path, files.readFile(data.path)),
        decoder,
        data.whole,
      );
      yield* data.contents.candidates(keys, matching);
    }
  }

  close(): void {
    this.closeData();
    this.index.close();
  }

  /** A file has changed if it is newer than the index, or no longer ends with the record that it ended with. */
  private examine(path: string, last: Tag | undefined, mtime: number): DataFile {
    const { file, encoding } = this.open(path);
    const whole = last?.length === 0;
    const end = last ? last.start + last.length : 0;
    const blankTail = (): boolean =>
      transcode(file.read(end, TAIL_BYTES), encoding)
        .split(/[\r\n]/)
        .every(looksBlank);
    const fits = whole || (end <= file.size && file.size - end <= TAIL_BYTES && blankTail());
    const changed = !fits || Math.floor(file.mtime) > Math.floor(mtime);
    if (changed) {
      this.reader.diagnostics.warn(
        `${path} has changed since ${this.index.path} was made; searched without it`,
      );
    }
    return { path, whole, unindexed: changed };
  }

  private commonWords(): ReadonlySet<string> | undefined {
    const { files, diagnostics } = this.reader;
    const { commonFile, commonCount, truncate } = this.index.recipe;
    if (commonCount === 0) return new Set();
    const path = locateCommonWords(files, this.index);
    if (path !== undefined) return commonKeys(toByteString(files.readFile(path)), commonCount, truncate);
    diagnostics.warn(`${this.index.path}: cannot find its common words, ${commonFile}; searched without it`);
    return undefined;
  }

  private candidate(path: string, { start, length }: Tag, matching: Matching): Candidate {
    const { file, encoding } = this.open(path);
    const text = this.reader.decoder.excerpt(path, start, file.read(start, length || file.size), encoding);
    return { path, start, text, matching };
  }

  private open(path: string): { file: OpenFile; encoding: Encoding } {
    const known = this.opened.get(path);
    if (known) return known;
    if (this.opened.size === MAX_OPEN_FILES) this.closeData();
    const file = this.reader.files.open(path);
    const entry = { file, encoding: detectEncoding(path, file.read(0, HEAD_BYTES)) };
    this.opened.set(path, entry);
    return entry;
  }

  private closeData(): void {
    for (const { file } of this.opened.values()) file.close();
    this.opened.clear();
  }
}
