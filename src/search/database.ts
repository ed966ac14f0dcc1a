/** Files of records, and the index of them if there is one. It proposes every record that can match, and some that do not. */
import type { ByteString } from '../base/bytes.js';
import { hasCode } from '../base/errors.js';
import { grouped } from '../base/phrases.js';
import type { Stem } from '../index/memory.js';
import { propose, type Item, type StoredIndex } from '../index/stored.js';
import { WordScanner } from '../index/words.js';
import { KERNEL_PAYS_BYTES } from '../system/kernel.js';
import type { Run } from '../system/run.js';
import { audit, type Finding } from './audit.js';
import { ConvertedFile } from './converted-file.js';
import type { DataFile } from './data-file.js';
import { Hit } from './hit.js';
import type { Rule } from './query.js';

/** Up to this size, reading the records costs too little for an index to be worth any risk. */
const SMALL_BYTES = 1 << 20;
/** How many items an audit compares: of a file that is small or has been touched, and of any other. */
const AUDITED = { closely: 2000, briefly: 3, bytes: 1 << 17 };
/** Checking a candidate costs about as much as indexing this many bytes in memory. */
const BYTES_PER_CANDIDATE = 1000;
/** Outside a document there is seldom a second query, so the data is sifted for the first, and for its last resort. */
const SIFTINGS = 2;
/** A longer record passes the sieve, whatever its words. */
const SIFTED_BYTES = 1 << 13;

export class Database {
  /** The files for which the index is believed. */
  private readonly trusted = new Set<string>();
  private findings?: Map<string, Finding>;
  private readable?: [name: string, file: DataFile][];
  /** Finds the records that the index may miss: those that are long, or in which something breaks or joins a word. */
  private unusual?: WordScanner;
  /** How many more candidates it pays to take from the index. */
  private allowance: number;
  private hasProposed = false;
  private siftings = 0;
  private readonly bytes: number;

  /** `files` are by the names that tags give them. */
  constructor(
    private readonly run: Run,
    readonly name: string,
    readonly files: ReadonlyMap<string, DataFile>,
    readonly index?: StoredIndex,
  ) {
    this.bytes = [...files.values()].reduce((sum, { size }) => sum + size, 0);
    this.allowance = this.bytes / BYTES_PER_CANDIDATE;
  }

  /** The files that are there to be read. Each of the others fails the run, and a stale index is reported. */
  present(): [name: string, file: DataFile][] {
    if (this.readable) return this.readable;
    this.reportStale([...this.files.keys()].filter((name) => this.audit().get(name)?.evidence));
    const present = [...this.files].filter(([name, file]) => this.isPresent(name, file));
    return (this.readable = present.map(([name, file]) => [name, ConvertedFile.from(file)]));
  }

  isPresent(name: string, file: DataFile): boolean {
    if (name !== '' && file.info) return true;
    const tags = this.index?.path;
    const { diagnostics } = this.run;
    if (name === '')
      diagnostics.failOnce(`${tags}: its tags name no file; give mkey files, not standard input`);
    else diagnostics.failOnce(`${file.path}: no such file, though ${tags} points into it`);
    return false;
  }

  /** Whether a file can have been written since the index was. */
  isTouched({ info }: DataFile): boolean {
    return (info?.ctime ?? Infinity) >= (this.index?.mtime ?? 0);
  }

  /** What has become of each file since it was indexed. */
  audit(): ReadonlyMap<string, Finding> {
    const { index, bytes } = this;
    if (this.findings || !index) return (this.findings ??= new Map());
    this.findings = new Map();
    for (const [name, file] of this.files) {
      if (file.info?.kind !== 'file') continue;
      const isNewer = file.info.mtime > index.mtime;
      const isDoubted = isNewer || this.isTouched(file);
      const share = Math.ceil((AUDITED.closely * file.size) / Math.max(bytes, 1));
      const most = Math.max(isDoubted || bytes <= AUDITED.bytes ? share : 0, AUDITED.briefly);
      const finding = this.despiteDamage(() => audit(index, name, file, most)) ?? { state: 'partial' };
      // Copying a folder can leave its data a moment newer than its index. That alone proves nothing.
      const isLater = file.info.mtime - index.mtime >= 1 || (isNewer && finding.state === 'partial');
      this.findings.set(name, isLater ? { state: 'changed', evidence: 'it was modified later' } : finding);
      if (finding.state === 'sound' && !isDoubted && bytes > SMALL_BYTES && file.encoding === 'bytes')
        this.trusted.add(name);
    }
    return this.findings;
  }

  /** Warns that the index is out of date for these files, if there are any. */
  reportStale(names: readonly string[], effect = 'the data is searched as it is now'): void {
    if (names.length === 0) return;
    const more = names.length > 1 ? ` and ${grouped(names.length - 1)} more` : '';
    const what = `${names[0]} (${this.audit().get(names[0])?.evidence})${more}`;
    const cause = this.index?.caveat ?? `the index ${this.name} is out of date for ${what}`;
    this.run.diagnostics.warnOnce(`stale ${this.name}`, `${cause}; ${effect}`);
  }

  /** From now on the records themselves are read. True if an answer may have rested on the index. */
  distrust(): boolean {
    const wasUsed = this.hasProposed && this.trusted.size > 0;
    this.trusted.clear();
    return wasUsed;
  }

  /** The entries of converted files that have this exact key. */
  keyed(key: ByteString): Hit[] {
    return [...this.files].flatMap(([name, file]) =>
      (file.spansKeyed?.(key) ?? []).map((span) => new Hit({ file: name, span }, file)),
    );
  }

  /** In the order of the files. */
  *candidates(stems: readonly Stem[], rule: Rule): Generator<Hit> {
    const files = this.present();
    const sieve = this.sieveFor(stems, rule);
    const items =
      !sieve && this.trusted.size > 0 ? this.despiteDamage(() => this.proposed(stems, rule)) : undefined;
    for (const [name, file] of files) {
      const hits =
        items && this.trusted.has(name) && !file.entryAt ? this.follow(items, name, file, stems) : undefined;
      if (hits) yield* hits;
      else
        for (const span of (sieve ? file.indexBy(sieve) : file.words(rule.ignore)).spansWith(stems))
          yield new Hit({ file: name, span }, file);
    }
  }

  /** Picks out the records that may have these words. For one query that is as quick as any index, and cannot be out of date. */
  private sieveFor(stems: readonly Stem[], { isCiting, ignore }: Rule): WordScanner | undefined {
    if (isCiting || this.bytes <= KERNEL_PAYS_BYTES || this.siftings++ >= SIFTINGS) return undefined;
    const wanted = stems.map(({ text }) => text);
    return new WordScanner(ignore, SIFTED_BYTES, wanted);
  }

  /** The items that the index leads to; undefined if it cannot tell, or reading the records would now be cheaper. */
  private proposed(stems: readonly Stem[], rule: Rule): Item[] | undefined {
    const { index } = this;
    if (!index || [...index.recipe.ignore].some((letter) => !rule.ignore.includes(letter))) return undefined;
    const isKey = ({ text, isOpen }: Stem): boolean =>
      /^[a-z0-9]+$/.test(text) && (!isOpen || text.length >= index.recipe.truncate) && index.keeps(text);
    const keys = stems.filter(isKey).map(({ text }) => text);
    if (keys.length === 0) return undefined;
    this.hasProposed = true;
    const { postings, cost } = propose(index, keys);
    if ((this.allowance -= cost) < 0) return void this.distrust();
    return Array.from(postings, (posting) => index.itemAt(posting));
  }

  /** A file's share of the items, with the records that the index may have missed; undefined if a tag fits no record. */
  private follow(
    items: readonly Item[],
    name: string,
    file: DataFile,
    stems: readonly Stem[],
  ): Hit[] | undefined {
    const hits = new Map<number, Hit>();
    this.unusual ??= new WordScanner(this.index?.recipe.ignore, this.index?.keyedBytes);
    for (const span of file.unusual(this.unusual).spansWith(stems))
      hits.set(span.start, new Hit({ file: name, span }, file));
    for (const item of items.filter((item) => item.file === name)) {
      const span = item.span && file.recordAt(item.span);
      if (!span) return void this.distrust();
      hits.set(span.start, new Hit({ file: name, span }, file, () => file.text(span, span.bytes)));
    }
    return [...hits].sort(([a], [b]) => a - b).map(([, hit]) => hit);
  }

  private despiteDamage<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!hasCode(error, 'BAD_INDEX')) throw error;
      this.run.diagnostics.warnOnce(`damaged ${this.name}`, error.message);
      return void this.distrust();
    }
  }
}
