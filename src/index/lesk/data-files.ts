/** Which files an index covers, and where they are. */
import { LF } from '../../base/ascii.js';
import { encodeText } from '../../base/bytes.js';
import { sharedKernel, windowOf, type Kernel } from '../../system/kernel.js';
import { nameOf, within } from '../../system/path.js';
import type { Files, OpenFile } from '../../system/system.js';
import type { IndexReader } from './reader.js';
import { parseTag } from './tag.js';

const PIECE_BYTES = 1 << 16;

/** A stretch of the tag file whose tags all name one data file. */
export interface TagRun {
  readonly file: string;
  readonly start: number;
  end: number;
}

/** Given a place in the tag file, the length of the lines from there on that are one file's tags; as far as one read goes. */
type RunReader = (position: number) => number;

/** A pattern finds the first tag that starts otherwise, so the others are never parsed. */
function plainReader(tags: OpenFile, file: string, space: Buffer): RunReader {
  const other = new RegExp(`\n(?!${encodeText(file).replace(/\W/g, '\\$&')}:\\d+,)`);
  return (position) => {
    const piece = tags.read(position - 1, PIECE_BYTES, space);
    return Math.max(piece.toString('latin1', 0, piece.lastIndexOf(LF) + 1).search(other), 0);
  };
}

function tunedReader(tags: OpenFile, file: string, kernel: Kernel): RunReader {
  const window = windowOf(kernel);
  const nameBytes = window.write(`${file}:`);
  const space = window.subarray(nameBytes);
  return (position) => {
    const piece = tags.read(position, PIECE_BYTES, space);
    if (piece.buffer !== space.buffer) space.set(piece);
    return kernel.spanOfTags(nameBytes, nameBytes + piece.length);
  };
}

/** A tag file of over `tunedFrom` bytes goes through the kernel. */
export function tagRuns(index: IndexReader, tunedFrom = 1 << 20): TagRun[] {
  const { tags } = index;
  const runs: TagRun[] = [];
  const space = Buffer.allocUnsafe(PIECE_BYTES);
  const kernel = tags.size > tunedFrom ? sharedKernel() : undefined;
  for (let start = 0; start < tags.size; start = runs[runs.length - 1].end) {
    const line = index.tagLine(start);
    const { file, span } = parseTag(line);
    let end = start + line.length + 1;
    if (span) {
      const read =
        kernel && line.length < PIECE_BYTES / 2
          ? tunedReader(tags, file, kernel)
          : plainReader(tags, file, space);
      for (let step; (step = read(end)) > 0;) end += step;
    }
    runs.push({ file, start, end });
  }
  return runs;
}

/**
 * A tag leads from the index's folder. If nothing is there, the folder has moved, or the index was made from
 * outside it, or on Windows.
 */
export function followTag(files: Files, folder: string, name: string): string {
  const names = name.split(/[/\\]/);
  const isAbsolute = /^([A-Za-z]:)?$/.test(names[0]);
  const tails = names.flatMap((first, at) =>
    first !== '' && (at === 0 || isAbsolute || names[at - 1] === nameOf(folder))
      ? names.slice(at).join('/')
      : [],
  );
  return (
    [...new Set([name, ...tails])].map((tail) => within(folder, tail)).find((path) => files.stat(path)) ??
    within(folder, name)
  );
}
