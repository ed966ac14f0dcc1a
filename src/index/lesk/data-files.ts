/** Which files an index covers, learnt without reading all of a large tag file. */
import { toByteString, type ByteString } from '../../base/bytes.js';
import type { IndexReader } from './reader.js';
import { parseTag, type Tag } from './tag.js';

/** A stretch of tags up to this size is simply read. */
const SMALL_BYTES = 1 << 17;
const LAST_BYTES = 1024;

function noteFiles(lines: ByteString, found: Map<string, Tag>): void {
  let prefix = '\n';
  for (let at = 0, end; (end = lines.indexOf('\n', at)) >= 0; at = end + 1) {
    if (lines.startsWith(prefix, at) && lines.lastIndexOf(':', end) === at + prefix.length - 1) continue;
    const line = lines.slice(at, end);
    const tag = parseTag(line);
    if (!found.has(tag.file)) found.set(tag.file, tag);
    prefix = tag.span ? line.slice(0, line.lastIndexOf(':') + 1) : '\n';
  }
}

/**
 * The first tag of each data file, in order. A file's tags stand together, so a stretch that starts,
 * goes on and ends in one file, at ascending places, is taken to hold no other.
 */
export function dataFilesOf(index: IndexReader): Tag[] {
  const found = new Map<string, Tag>();
  const lineAfter = (offset: number): number => offset + index.tagLine(offset).length + 1;
  const visit = (start: number, end: number): void => {
    const nearEnd = end - start > SMALL_BYTES ? lineAfter(end - LAST_BYTES) : end;
    if (nearEnd >= end) return noteFiles(toByteString(index.tags.read(start, end - start)), found);
    const middle = lineAfter((start + end) >>> 1);
    const tags = [start, middle, nearEnd].map((at) => parseTag(index.tagLine(at)));
    const [a, b, c] = tags.map(({ file, span }) => (file === tags[0].file && span ? span.start : NaN));
    const isOneFile = a < b && b < c;
    visit(start, isOneFile ? lineAfter(start) : middle);
    visit(isOneFile ? nearEnd : middle, end);
  };
  visit(0, index.tags.size);
  return [...found.values()];
}
