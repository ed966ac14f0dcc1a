import { encodeHeader, roundUp } from '../../src/tools/tape/header.js';

export function word(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

/** An archive with any headers at all, including those that `tape create` refuses to write. */
export function archiveOf(entries) {
  const blocks = entries.flatMap(({ data = '', ...header }) => [
    encodeHeader({
      mode: 0o644,
      uid: 0,
      gid: 0,
      mtime: 0,
      type: '',
      target: '',
      size: data.length,
      ...header,
    }),
    Buffer.concat([Buffer.from(data)], roundUp(data.length, 512)),
  ]);
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

/** One tape with the files of several. */
export function joinTapes(...tapes) {
  return Buffer.concat([...tapes.map((tape) => tape.subarray(0, -4)), word(0)]);
}
