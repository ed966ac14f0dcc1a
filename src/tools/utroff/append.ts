/** Adding a record to a database, in the form in which that was saved. */
import { linesOf, toByteString } from '../../base/bytes.js';
import { V7ReferError } from '../../base/errors.js';
import { splitRecords } from '../../cite/utroff/pieces.js';
import { looksBlank, plainLines } from '../../records/decode.js';
import { detectEncoding, isUtf8, transcode, type Encoding } from '../../records/encoding.js';
import { checkBibliography, SAMPLE_BYTES } from '../../records/formats.js';
import type { Files } from '../../system/system.js';

/** Adds to a file, which it makes if need be, the bytes that `addition` gives for its present contents: all or none. */
export type Append = (path: string, addition: (contents: Buffer) => Buffer) => void;

/** For a system whose files can only be replaced. */
export function appendByReplacing(files: Files): Append {
  return (path, addition) => {
    const contents = files.stat(path) ? files.readFile(path) : undefined;
    const added = addition(contents ?? Buffer.alloc(0));
    if (added.length > 0 || !contents) files.replace([{ path, data: contents ? [contents, added] : added }]);
  };
}

/** The encoding of a file, which must be one that records can be added to. */
export function encodingForAdding(name: string, contents: Buffer): Encoding {
  checkBibliography(name, contents);
  const encoding = detectEncoding(name, contents);
  if (encoding !== 'bytes' && contents.length % 2 !== 0)
    throw new V7ReferError('BAD_INPUT', `${name}: this is UTF-16, but it ends in half a character`);
  return encoding;
}

function encode(line: string, encoding: Encoding, isLatin1: boolean): Buffer {
  if (encoding === 'utf-16le') return Buffer.from(line, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(line, 'utf16le').swap16();
  // Files are decoded line by line, so one that Latin-1 cannot spell can be UTF-8.
  return Buffer.from(line, isLatin1 && !/[^\0-\x7f\xa0-\xff]/.test(line) ? 'latin1' : 'utf8');
}

/** The line ends that must follow `tail` for the next line to come after a blank one. */
function missingLineEnds(tail: string): string[] {
  const lines = linesOf(plainLines(tail));
  const last = lines.at(-1);
  if (last === undefined) return [];
  return [...(last.endsWith('\n') ? [] : ['']), ...(looksBlank(last) ? [] : [''])];
}

/** The bytes that put a record of these lines after `contents`, with its encoding, line ends and brackets. */
export function recordAfter(name: string, contents: Buffer, record: readonly string[]): Buffer {
  const encoding = encodingForAdding(name, contents);
  const decode = (bytes: Buffer): string => transcode(bytes, encoding).replace(/^\xef\xbb\xbf/, '');
  const head = decode(contents.subarray(0, SAMPLE_BYTES));
  const lineEnd = /\r?\n|\r(?!\r\n)/.exec(head)?.[0] ?? '\n';
  const { isBracketed } = splitRecords(head.replaceAll(lineEnd, '\n'));
  const lines = [
    ...missingLineEnds(decode(contents.subarray(-SAMPLE_BYTES))),
    ...(isBracketed ? ['.[', ...record, '.]'] : record),
  ];
  const isLatin1 = encoding === 'bytes' && !isUtf8(toByteString(contents));
  return Buffer.concat(lines.map((line) => encode(line + lineEnd, encoding, isLatin1)));
}
