/** A file that tags point into. It is opened, read whole or indexed in memory only if that is asked for. */
import type { KeyRules } from '../index/keys/rules.js';
import type { Run } from '../system/run.js';
import type { FileInfo, OpenFile } from '../system/system.js';
import { toByteString, type ByteString } from '../base/bytes.js';
import { detectEncoding, HEAD_BYTES, type Encoding } from '../records/encoding.js';
import { checkSize, MAX_RECORD_BYTES } from '../records/limits.js';
import { checkBibliography, type Span } from '../records/records.js';
import { sourceOf, type Source } from '../records/source.js';
import { FullText } from './full-text.js';
import { MemoryIndex } from '../index/memory.js';

/** No more than this many files are open at once: an index may name thousands. */
const MAX_OPEN = 32;

export class DataFile {
  /** Undefined if there is no such file. */
  readonly info: FileInfo | undefined;
  /** The same however the file was named. */
  readonly absolutePath: string;
  private file?: OpenFile;
  private encoding?: Encoding;
  private whole?: Source;
  private memoryIndex?: MemoryIndex;
  private words?: FullText;

  constructor(
    private readonly run: Run,
    readonly path: string,
    private readonly onOpen: (file: DataFile) => void,
  ) {
    this.info = run.system.files.stat(path);
    this.absolutePath = run.system.files.resolve(path);
  }

  /** The bytes as they are. */
  bytes({ start, length }: Span): Buffer {
    if (this.whole) return this.whole.bytes.subarray(start, start + length);
    if (!this.file) {
      this.file = this.run.system.files.open(this.path);
      this.onOpen(this);
    }
    return this.file.read(start, length);
  }

  /** An item's text, or the whole file's, decoded as the mode requires. */
  text(span: Span = { start: 0, length: this.info?.size ?? 0 }): ByteString {
    checkSize(`${this.path}, byte ${span.start}`, 'the item', span.length, MAX_RECORD_BYTES);
    if (this.run.keeps('encodings')) return toByteString(this.bytes(span));
    this.encoding ??= detectEncoding(this.path, this.bytes({ start: 0, length: HEAD_BYTES }));
    return this.run.decoder.excerpt(this.path, span.start, this.bytes(span), this.encoding);
  }

  source(): Source {
    return (this.whole ??= sourceOf(this.path, this.run.system.files.readFile(this.path)));
  }

  index(rules: KeyRules): MemoryIndex {
    if (!this.memoryIndex && !rules.wholeFile) checkBibliography(this.path, this.source().bytes);
    return (this.memoryIndex ??= new MemoryIndex(this.source(), rules));
  }

  fullText(): FullText {
    return (this.words ??= new FullText(this.source()));
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }
}

export class DataFiles {
  private readonly files = new Map<string, DataFile>();
  private readonly open: DataFile[] = [];

  constructor(private readonly run: Run) {}

  get(path: string): DataFile {
    let file = this.files.get(path);
    if (!file) this.files.set(path, (file = new DataFile(this.run, path, (opened) => this.noteOpen(opened))));
    return file;
  }

  close(): void {
    for (const file of this.open.splice(0)) file.close();
  }

  private noteOpen(file: DataFile): void {
    if (this.open.push(file) > MAX_OPEN) this.open.shift()?.close();
  }
}
