/** Tags: `name:start,length`, or `name` for a whole file; then `;start,length` if there is a key file. */
import { V7ReferError } from '../../base/errors.js';
import type { ByteWriter } from '../../base/growable.js';
import { slashed } from '../../system/path.js';
import type { Run } from '../../system/run.js';
import { COLON, COMMA, LF } from '../../base/ascii.js';
import { decodeText, encodeText, type ByteString } from '../../base/bytes.js';
import { WINDOW_BYTES } from '../../kernel/contract.js';
import { arrayOf, sharedKernel, windowOf, type Kernel } from '../../system/kernel.js';
import type { Items } from '../keys/items.js';
import type { Span } from '../../records/records.js';

export interface Tag {
  readonly file: string;
  /** Undefined for a whole file. */
  readonly span?: Span;
  /** The item's place in the key file. */
  readonly keys?: Span;
}

/** V7 reads a tag, with its newline, into 100 bytes. */
export const V7_TAG_BYTES = 99;

function cut(line: ByteString, mark: ':' | ';'): [ByteString, Span?] {
  const at = line.lastIndexOf(mark);
  const numbers = at < 0 ? null : /^(\d{1,10}),(\d{1,10})$/.exec(line.slice(at + 1));
  return numbers ? [line.slice(0, at), { start: Number(numbers[1]), length: Number(numbers[2]) }] : [line];
}

/** Reads a tag from the right, so that a name may hold a colon or a semicolon. */
export function parseTag(line: ByteString): Tag {
  const [item, keys] = cut(line, ';');
  const [name, span] = cut(item, ':');
  return { file: decodeText(name), span, keys };
}

/** A tag as hunt shows it, without its place in the key file. */
export function formatTag({ file, span }: Tag): string {
  return span ? `${file}:${span.start},${span.length}` : file;
}

/** Why no tag can hold a name, if none can. */
export function whyUntaggable(name: string, wholeFile: boolean): string | undefined {
  if (/[\t\n\r]/.test(name)) return 'a tag cannot hold a name with a tab or a line end in it';
  return wholeFile && /[:;]\d+,\d+$/.test(name)
    ? 'a tag would read the end of this name as a place in the file'
    : undefined;
}

/** Why V7's own hunt and refer could not follow a tag to this file, if they could not. */
export function whyV7CannotFollow(name: string): string | undefined {
  const mark = /[:;!]/.exec(name)?.[0];
  if (mark) return `its name holds '${mark}'`;
  return encodeText(name).length + ':99999999,999\n'.length > V7_TAG_BYTES
    ? 'its name is too long'
    : undefined;
}

/** A batch with fewer is from a small file, or one of long records. */
const KERNEL_PAYS_TAGS = 1500;

/** Writes the tags of one file's items. */
export class TagWriter {
  private readonly name: Uint8Array;
  /** The most that one tag and the byte after it can take. */
  readonly maxBytes: number;

  constructor(
    run: Run,
    name: string,
    private readonly wholeFile: boolean,
  ) {
    const reason = run.mends('tag-names') ? whyUntaggable(name, wholeFile) : undefined;
    if (reason) throw new V7ReferError('BAD_NAME', `${JSON.stringify(name)}: ${reason}; rename the file`);
    this.name = Buffer.from(slashed(name));
    this.maxBytes = this.name.length + ':2147483647,2147483647\n'.length;
  }

  write(start: number, length: number, out: ByteWriter): void {
    out.copy(this.name);
    if (this.wholeFile) return;
    out.byte(COLON);
    out.decimal(start);
    out.byte(COMMA);
    out.decimal(length);
  }

  /**
   * Writes a line for each item, and returns their postings, which are good until the next call.
   * The tag file has `before` bytes ahead of those in `out`.
   */
  writeAll(items: Items, out: ByteWriter, before: number): Int32Array {
    const { count, starts, lengths } = items;
    const isWorthIt = count >= KERNEL_PAYS_TAGS && (count + 1) * this.maxBytes <= WINDOW_BYTES;
    const kernel = isWorthIt && !this.wholeFile ? sharedKernel() : undefined;
    if (kernel) return this.writeInKernel(kernel, items, out, before);
    return starts.slice(0, count).map((start, item) => {
      const posting = before + out.length;
      this.write(start, lengths[item], out);
      out.byte(LF);
      return posting;
    });
  }

  private writeInKernel(kernel: Kernel, items: Items, out: ByteWriter, before: number): Int32Array {
    const { name } = this;
    const window = windowOf(kernel);
    window.set(name);
    arrayOf(kernel, 'STARTS').set(items.starts.subarray(0, items.count));
    arrayOf(kernel, 'LENGTHS').set(items.lengths.subarray(0, items.count));
    const tags = window.subarray(
      name.length,
      kernel.writeTags(items.count, name.length, before + out.length),
    );
    out.bytes.set(tags, out.length);
    out.length += tags.length;
    return arrayOf(kernel, 'POSTINGS');
  }
}
