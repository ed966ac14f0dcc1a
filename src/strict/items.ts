/** Tags and texts as V7 reads them. */
import { decodeText, toByteString, type ByteString } from '../base/bytes.js';
import { V7_TAG_BYTES, type Tag } from '../index/lesk/tag.js';
import type { Span } from '../records/records.js';
import type { DataFile } from '../search/data-file.js';
import { Hit } from '../search/hit.js';
import type { Run } from '../system/run.js';

/** An item that V7 has found. */
export class V7Hit extends Hit {
  constructor(
    /** Its tag as V7 holds it. */
    readonly line: ByteString,
    /** Whether it came from the listing of a file that has no index or has changed. */
    readonly isListed: boolean,
    ...hit: ConstructorParameters<typeof Hit>
  ) {
    super(...hit);
  }
}

/** V7 reads a tag from the left: the name ends at the first colon or semicolon. */
export function v7Tag(run: Run, line: ByteString): Tag {
  if (line.length >= V7_TAG_BYTES) run.stop(`${decodeText(line)}: V7 has ${V7_TAG_BYTES} bytes for a tag`);
  const [, name, start, length] = /^([^:;]*)(?::(\d+),(\d+))?/.exec(line) ?? [];
  const span = start === undefined ? undefined : { start: Number(start), length: Number(length) };
  return { file: decodeText(name), span, keys: line.includes(';') ? { start: 0, length: 0 } : undefined };
}

/** At most `limit` bytes of an item; none if its file cannot be opened. */
export function v7Text(run: Run, file: DataFile, span: Span | undefined, limit: number): ByteString {
  if (!file.info) return '';
  const text = toByteString(
    file.bytes({ start: span?.start ?? 0, length: Math.min(span?.length ?? limit, limit) }),
  );
  if (text.includes('\0')) run.stop(`${file.path}: a NUL byte sends V7's matcher through a null pointer`);
  return text;
}
