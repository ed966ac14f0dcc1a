/** Files that are given as bibliographies, and are something else. */
import { toByteString } from '../base/bytes.js';
import { V7ReferError } from '../base/errors.js';
import { plainLines } from './decode.js';
import { detectEncoding, transcode } from './encoding.js';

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

  const text = plainLines(transcode(sample, detectEncoding(name, sample)));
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
