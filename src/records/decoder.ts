/** The one place where files as people save them become the UTF-8 lines that the tools work on. */
import type { Diagnostics } from '../system/diagnostics.js';
import type { System } from '../system/system.js';
import { isAscii, linesOf, toBytes, type ByteString } from '../base/bytes.js';
import { detectEncoding, isUtf8, toUtf8, transcode, type Encoding } from './encoding.js';
import { checkSize, MAX_DOCUMENT_BYTES, MAX_RECORD_BYTES } from './limits.js';
import { afterBlankLine } from './source.js';

export function looksBlank(line: ByteString): boolean {
  return !/^[!-~]/.test(line) && afterBlankLine(toBytes(line), 0) >= 0;
}

/** Drops the blanks and tabs at the end of a line that has no newline. An escaped blank is text, and stays. */
export function trimBlanks(line: ByteString): ByteString {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return end < line.length && line[end - 1] === '\\' && line[end - 2] !== '\\'
    ? line.slice(0, end + 1)
    : line.slice(0, end);
}

export class Decoder {
  private readonly convertsLatin1: boolean;

  constructor(
    env: System['env'],
    private readonly diagnostics: Diagnostics,
  ) {
    this.convertsLatin1 = env.V7REFER_ENCODING !== 'bytes';
  }

  /** A whole document: UTF-8 without byte-order marks, every line ended by LF. */
  document(name: string, bytes: Uint8Array): ByteString {
    checkSize(name, 'the document', bytes.length, MAX_DOCUMENT_BYTES);
    const text = this.lines(name, transcode(bytes, detectEncoding(name, bytes)), (line) => `${name}:${line}`);
    return text === '' || text.endsWith('\n') ? text : `${text}\n`;
  }

  /** The bytes of a file from `offset` on, as UTF-8 with LF line ends, and otherwise as they are. */
  excerpt(name: string, offset: number, bytes: Uint8Array, encoding: Encoding): ByteString {
    checkSize(`${name}, byte ${offset}`, 'the record', bytes.length, MAX_RECORD_BYTES);
    return this.lines(name, transcode(bytes, encoding), () => `${name}, record at byte ${offset}`);
  }

  /** A record as a clean file would hold it: no trailing blanks, no blank lines, every line ended by LF. */
  record(name: string, offset: number, bytes: Uint8Array, encoding: Encoding): ByteString {
    return tidy(this.excerpt(name, offset, bytes, encoding));
  }

  private lines(name: string, bytes: ByteString, placeOf: (line: number) => string): ByteString {
    const text = bytes.includes('\r') ? bytes.replace(/\r{0,2}\n|\r/g, '\n') : bytes;
    if (isAscii(text)) return text;
    const unmarked = text.replace(/^\xef\xbb\xbf/gm, '');
    if (!this.convertsLatin1 || isUtf8(unmarked)) return unmarked;
    const place = placeOf(linesOf(unmarked).findIndex((line) => !isUtf8(line)) + 1);
    this.diagnostics.warnOnce(
      `encoding ${name}`,
      `${place}: not UTF-8; read as Latin-1 (Windows-1252) and converted (V7REFER_ENCODING=bytes converts nothing)`,
    );
    return toUtf8(unmarked);
  }
}

/** Drops trailing blanks and blank lines from decoded text, and ends every line. A no-break space after a key letter, as web pages give, becomes a blank. */
export function tidy(text: ByteString): ByteString {
  // Most records need only the blank line at their end taken off.
  const body = text.endsWith('\n\n') ? text.slice(0, -1) : text;
  if (body === '' || (body.endsWith('\n') && !/(^|\n)[^!-~]|[ \t]\n|\xa0/.test(body))) return body;
  return text
    .split('\n')
    .filter((line) => !looksBlank(line))
    .map((line) => `${trimBlanks(line.replace(/^(%%?[!-~])\xc2\xa0/, '$1 '))}\n`)
    .join('');
}
