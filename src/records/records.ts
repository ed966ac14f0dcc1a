/** Records: runs of lines with blank lines between them, and their % fields. */
import { V7ReferError } from '../base/errors.js';
import { toByteString, type ByteString } from '../base/bytes.js';
import { detectEncoding, transcode } from './encoding.js';
import { afterBlankLine, afterLine, type Source } from './source.js';

/** A place in a user's file, in its own bytes. */
export interface Span {
  readonly start: number;
  readonly length: number;
}

/** Each record with the blank line that ends it, as a V7 tag would cover it. */
export function* recordsOf({ units, unitBytes }: Source): Generator<Span> {
  let start = 0;
  for (let at = 0; at < units.length;) {
    const next = afterBlankLine(units, at);
    if (next < 0) {
      at = afterLine(units, at);
      continue;
    }
    if (at > start) yield { start: start * unitBytes, length: (next - start) * unitBytes };
    start = at = next;
  }
  if (start < units.length) yield { start: start * unitBytes, length: (units.length - start) * unitBytes };
}

/** A decoded record from its first field on. A title or a remark with no field in it gives nothing. */
export function withoutTitle(record: ByteString): ByteString {
  return /^[%.]%?[A-Za-z0-9]/m.test(record) ? record.slice(record.search(/^[%.]\S/m)) : '';
}

/** The first line of each field with this key letter in a decoded record. */
export function fieldValues(record: ByteString, letter: string): ByteString[] {
  return record
    .split('\n')
    .filter((line) => (line[0] === '%' || line[0] === '.') && line[1] === letter)
    .map((line) => line.slice(2).replace(/^[ \t]+/, ''));
}

/** How much of the start of a file `checkBibliography` looks at. */
export const SAMPLE_BYTES = 1 << 16;

const OTHER_FORMATS: readonly (readonly [RegExp, string, string])[] = [
  [
    /^[ \t]*@([a-z]+[ \t]*[{(]\s*[^\s,{}]*\s*,|(string|preamble)[ \t]*[{(])/im,
    'BibTeX',
    'bib2xml and xml2end from bibutils convert it',
  ],
  [/^TY {1,2}- ?[A-Z]/m, 'RIS', 'ris2xml and xml2end from bibutils convert it'],
  [/^PMID- \d/m, 'MEDLINE', 'nbib2xml and xml2end from bibutils convert it'],
  [/^<\?xml /, 'XML', 'export it in the Refer/BibIX format'],
];

const BINARY_FORMATS: readonly (readonly [string, string])[] = [
  ['\x1f\x8b', 'compressed with gzip'],
  ['PK\x03\x04', 'a zip archive or a word processor’s file'],
  ['%PDF-', 'a PDF'],
  ['{\\rtf', 'RTF'],
];

/** Refuses, by name, a file that is plainly something other than a refer bibliography. */
export function checkBibliography(name: string, bytes: Uint8Array): void {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const binary = BINARY_FORMATS.find(([magic]) => toByteString(sample.subarray(0, magic.length)) === magic);
  if (binary) throw new V7ReferError('BAD_INPUT', `${name}: this is ${binary[1]}, not a refer bibliography`);

  const text = transcode(sample, detectEncoding(name, sample))
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/\r\n?/g, '\n');
  const firstField = text.search(/^[%.][A-Z0-9] /m);
  for (const [mark, format, advice] of OTHER_FORMATS) {
    const at = text.search(mark);
    if (at < 0 || (firstField >= 0 && firstField < at)) continue;
    const line = text.slice(0, at).split('\n').length;
    throw new V7ReferError(
      'BAD_INPUT',
      `${name}:${line}: this is ${format}, not a refer bibliography; ${advice}`,
    );
  }
}
