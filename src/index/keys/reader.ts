/** Reads files for their keys, as mkey, pubindex and lookall all do, and sums up what V7's limits cost. */
import { counted } from '../../system/diagnostics.js';
import type { Run } from '../../system/run.js';
import { Progress } from '../../system/progress.js';
import type { OpenFile } from '../../system/system.js';
import { checkBibliography, SAMPLE_BYTES } from '../../records/records.js';
import { piecesOf } from '../../records/pieces.js';
import { toByteString } from '../../base/bytes.js';
import { lineNumberAt, sourceOf, type Source } from '../../records/source.js';
import type { Items } from './items.js';
import { KEYED_BYTES, keyRules, type KeyOptions, type KeyRules } from './rules.js';
import { KeyScanner, type Losses } from './scanner.js';

/** How V7's mkey came by a file. It decides what lies beside its table of letters in memory. */
export type Origin = 'argument' | 'list' | 'standard input';

export interface ReadingOptions extends KeyOptions {
  /** How many files the tool that runs V7's mkey leaves open. */
  readonly inheritedFiles?: number;
  /** Refuse a file that is plainly in another format. */
  readonly bibliography?: boolean;
  /** Show no progress. */
  readonly quiet?: boolean;
}

export class KeyReader {
  readonly rules: KeyRules;
  readonly scanner: KeyScanner;
  countsLosses = true;
  private lostKeys = 0;
  private cutItems = 0;
  private firstCut = '';
  private listIsRead = false;

  constructor(
    private readonly run: Run,
    private readonly options: ReadingOptions = {},
  ) {
    this.rules = keyRules(run, options);
    this.scanner = new KeyScanner(this.rules);
  }

  /** Hands over a file's items, a batch at a time, and closes it. */
  read(name: string, file: OpenFile, take: (items: Items) => void, origin: Origin = 'argument'): void {
    const { run, rules } = this;
    const progress = this.options.quiet ? undefined : new Progress(run.system.stderr, `reading ${name}`);
    try {
      if (this.options.bibliography && !rules.wholeFile && run.mends('other-formats'))
        checkBibliography(name, file.read(0, SAMPLE_BYTES));
      for (const source of this.sourcesOf(name, file, origin)) {
        this.scanner.scan(source, (items) => {
          take(items);
          progress?.update(items.starts[items.count - 1], file.size);
        });
        if (rules.wholeFile && run.keeps('stray-letters')) this.checkWholeFile(source);
        if (this.countsLosses) this.addLosses(source, this.scanner.losses);
      }
    } finally {
      progress?.clear();
      file.close();
    }
  }

  private sourcesOf(name: string, file: OpenFile, origin: Origin): Iterable<Source> {
    if (this.run.keeps('encodings'))
      return [this.withStrayLetters(sourceOf(name, file.read(0, file.size), 'bytes'), origin)];
    return this.rules.wholeFile ? [sourceOf(name, file.read(0, file.size))] : piecesOf(name, file);
  }

  private addLosses(source: Source, { keys, items, first }: Losses): void {
    if (items > 0 && this.cutItems === 0) this.firstCut = `${source.name}:${lineNumberAt(source, first)}`;
    this.lostKeys += keys;
    this.cutItems += items;
  }

  /** One warning for all the keys that were lost. Whoever sets a limit expects to lose some. */
  reportLosses(): void {
    if (this.cutItems === 0 || this.options.maxKeys !== undefined) return;
    const { maxKeys, wholeFile } = this.rules;
    const what = wholeFile
      ? `the later words of ${counted(this.cutItems, 'file')}`
      : `${counted(this.lostKeys, 'key')} in ${counted(this.cutItems, 'long record')}`;
    const limits = `the first ${maxKeys} keys${wholeFile ? '' : `, from lines within a record's first ${KEYED_BYTES + 1} bytes`}`;
    this.run.advise(`${what} left out (first at ${this.firstCut}): V7 indexes only ${limits}`);
  }

  /**
   * V7 looks a byte above 127 up before the start of its table of letters, among its open files.
   * 0xfe always passes for a letter. 0x84 is the number of the file from which the common words were read, at the
   * first likely key, and passes unless that is a multiple of 8. Under -f more files are open, and their buffers' addresses count.
   */
  private withStrayLetters(source: Source, origin: Origin): Source {
    if (this.rules.wholeFile) return source;
    const text = toByteString(source.bytes);
    if (origin === 'list') this.refuseStray(source, text.search(/[\x80-\x8c]/));
    const { commonFile, inheritedFiles = 0 } = this.options;
    const hasNumber =
      origin === 'argument' &&
      (4 + inheritedFiles) % 8 !== 0 &&
      (commonFile === undefined || this.run.system.files.stat(commonFile));
    this.scanner.takeForLetters(hasNumber ? [0x84, 0xfe] : [0xfe]);
    if (this.listIsRead) return source;
    const firstKey = new RegExp(
      `(?<![A-Za-z0-9])(19\\w\\w\\b|[A-Za-z][A-Za-z0-9]{${this.rules.minLength - 1},})`,
    ).exec(text);
    this.listIsRead = firstKey !== null;
    const before = firstKey ? firstKey.index + firstKey[0].length + 1 : text.length;
    const units = Buffer.from(source.bytes.map((byte, at) => (byte === 0x84 && at < before ? 0x80 : byte)));
    return { ...source, units };
  }

  /** Under -w the look-up runs off the other end of the table, into memory that changes as mkey runs. */
  private checkWholeFile(source: Source): void {
    const high = source.bytes.findIndex((byte) => byte > 0x7f);
    if (high < 0) return;
    const [keys = []] = new KeyScanner(this.rules).keysOf(
      sourceOf(source.name, source.bytes.subarray(0, high), 'bytes'),
    );
    if (keys.length < this.rules.maxKeys) this.refuseStray(source, high);
  }

  private refuseStray(source: Source, at: number): void {
    if (at < 0) return;
    const place = `${source.name}:${lineNumberAt(source, at)}`;
    this.run.stop(
      `${place}: V7's mkey reads stray memory to tell whether byte 0x${source.bytes[at].toString(16)} is a letter`,
    );
  }
}
