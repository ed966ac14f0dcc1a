/**
 * The one table of defects: every difference between --strict and the default mode. The code asks it
 * through Run.keeps, each entry names a recorded run that shows it, and `v7refer quirks` prints it.
 */
export type DialectName = 'v7' | 'gnu' | 'utroff';

export interface Defect {
  /** What the original does, and so --strict; where V7 would crash, --strict stops and names the limit. */
  readonly v7: string;
  /** What the default mode does. */
  readonly mended: string;
  /** A recorded run, in the folder of golden/ for the first of its dialects. */
  readonly golden: string;
  /** The dialects in which --strict keeps it (V7 alone). */
  readonly dialects?: readonly DialectName[];
}

export const DEFECTS = {
  diagnostics: {
    v7: 'Gives terse messages, or none, and counts lines without those inside citations.',
    mended: 'Names the file, the line and the cause, and says why a search failed.',
    golden: 'hunt-no-index',
  },
  'exit-status': {
    v7: '`hunt` exits 255 after a normal run; `refer` exits 0 when a citation is unresolved.',
    mended: '0 done, 1 failed or a citation unresolved, 2 usage.',
    golden: 'hunt-basic',
  },
  'flag-values': {
    v7: 'Reads a number as its leading digits, in 16 bits, and always takes the next argument for `-p`, `-c`, `-f` and `-i`.',
    mended:
      'Takes the whole number or refuses it; `-pFILE`, `-h 997`, `-ne`, `-` and `--` work, and `pubindex` passes over index files.',
    golden: 'mkey-huge-number',
  },
  'flag-order': {
    v7: 'Reads flags only up to the first operand.',
    mended: 'Flags may follow the operands.',
    golden: 'lookbib-flag-after-index',
    dialects: ['v7', 'gnu', 'utroff'],
  },
  'fixed-buffers': {
    v7: 'Overruns a buffer on a long mark, sort key, name, query or common-word list.',
    mended: 'Has no such limits.',
    golden: 'refer-long-mark',
  },
  'line-ends': {
    v7: 'Takes only LF for a line end, so a CR LF file is one record.',
    mended: 'CR LF and CR end lines too.',
    golden: 'mkey-crlf',
  },
  'blank-looking-lines': {
    v7: 'Separates records only at an empty line.',
    mended: 'Any line that looks blank separates them.',
    golden: 'mkey-space-lines',
  },
  'long-lines': {
    v7: 'Takes each 199 bytes of a line for a new line, which can end the record or start an ignored field.',
    mended: 'A line is a line, however long.',
    golden: 'mkey-line-199',
  },
  'last-word': {
    v7: 'Loses the last word, and `refer` the last line, of a file without a final newline.',
    mended: 'Keeps them.',
    golden: 'mkey-no-newline',
  },
  encodings: {
    v7: 'Knows only bytes, and miscounts offsets after a NUL; passes byte-order marks and Latin-1 through.',
    mended: 'Reads UTF-16, UTF-8 and Latin-1, and writes UTF-8; tags stay true offsets.',
    golden: 'mkey-utf16',
  },
  'stray-letters': {
    v7: 'Looks outside its table of letters for a byte above 127, and takes some for letters.',
    mended: 'Every such byte separates keys.',
    golden: 'mkey-high-bytes',
  },
  'common-word-list': {
    v7: 'Reads the common words 14 bytes at a time, with any CR or trailing blank.',
    mended: 'Reads a word from each line.',
    golden: 'mkey-common-crlf',
  },
  'other-formats': {
    v7: 'Indexes BibTeX or RIS as if it were records.',
    mended: 'Refuses it by name.',
    golden: 'mkey-bibtex',
  },
  'tag-names': {
    v7: 'Cannot follow a tag whose file name holds `:`, `;` or `!`, and writes one that holds a tab.',
    mended: 'Follows the first kind, and refuses a name that no tag can hold.',
    golden: 'hunt-colon-name',
  },
  'tag-folders': {
    v7: "Writes tags from the working directory, but follows them from the index's folder.",
    mended:
      "`pubindex` writes them from the index's folder; a search also finds data that has moved with its index.",
    golden: 'hunt-made-outside',
  },
  'bad-key-lines': {
    v7: '`inv` crashes on a line without a tab or a final newline, after emptying the old index.',
    mended: 'Refuses the first, naming the line, with the old index whole; accepts the second.',
    golden: 'inv-no-tab',
  },
  'long-key-lines': {
    v7: '`inv` loses the last key of a line over 1,249 bytes.',
    mended: 'Indexes it.',
    golden: 'inv-long-line',
  },
  append: {
    v7: '`inv -a` ruins the old postings and empties the key file.',
    mended: 'Gives the index that one run over both inputs gives.',
    golden: 'inv-append-narrow',
  },
  'posting-order': {
    v7: 'Sorts postings as text, so they are out of order past offset 999,999 and under the one negative hash.',
    mended: 'Writes them in numeric order, and searches such a V7 index correctly.',
    golden: 'inv-tags-past-million',
  },
  'table-size': {
    v7: '`inv` runs out of memory past 5,886 slots, after emptying the old index.',
    mended: 'Writes up to 32,767 slots, and warns of what V7 cannot load.',
    golden: 'inv-h5897',
  },
  'item-count': {
    v7: '`inv -v` counts items in 16 bits.',
    mended: 'Counts them all.',
    golden: 'inv-many-items',
  },
  'pipe-flag': {
    v7: '`inv -p` prints a debugging line with process numbers.',
    mended: 'Prints nothing.',
    golden: 'inv-pipe',
  },
  'key-matching': {
    v7: 'Keeps 500 candidates (`refer` 1,000) and 999 bytes of each; misses a repeated key; with `-C` gives only the best level, or crashes; finds nothing with a key file; passes over a missing data file.',
    mended:
      'Checks every candidate whole; a repeated key counts once; `-C` gives every level, best first; uses the key file; names the missing file.',
    golden: 'hunt-repeated-key',
  },
  'changed-files': {
    v7: 'Notices a changed file only by its time, in whole seconds, and through an old posting; then half trusts the index again.',
    mended: 'Compares the index with its data, and searches a changed file as it is now.',
    golden: 'hunt-stale',
  },
  'unindexed-files': {
    v7: 'Leaves FILE.ig, matches words against the tags too, reads 299 bytes of the record, and only from the working directory.',
    mended:
      'Indexes the file in memory, leaves nothing, and gives the whole record; `hunt` and `lookbib` can do it too.',
    golden: 'refer-unindexed-tag',
  },
  'database-names': {
    v7: 'Takes two databases with the same last name for one; `refer` has no room past 3,938 slots; insists on the default database.',
    mended: 'Tells them apart, loads any table, and misses the default database only when there is no other.',
    golden: 'refer-same-name',
  },
  'dropped-words': {
    v7: 'Searches by keys alone: drops a short word or a year from 2000 on, breaks a name at its accents, and misses words past byte 499.',
    mended: 'Every word counts, anywhere in the searched fields. A word that the record lacks fails the run.',
    golden: 'refer-year-2008',
  },
  'six-letters': {
    v7: 'Cannot tell words apart after their sixth letter, so `river2009` is `river2007`.',
    mended: 'Records that have the words as typed come first.',
    golden: 'refer-six-letters',
  },
  'all-drops': {
    v7: '`hunt -a` prints no text.',
    mended: 'Prints it, false drops too.',
    golden: 'hunt-all',
  },
  'tag-slash': {
    v7: '`hunt -T` puts a slash before each tag.',
    mended: 'Prints the tag.',
    golden: 'hunt-tags',
  },
  'item-counts': {
    v7: 'Reads one digit after `-F` and `-T`.',
    mended: 'Reads the number.',
    golden: 'hunt-text-count-10',
  },
  'frequency-flag': {
    v7: "Ignores the paper's `hunt -p`.",
    mended: 'Takes it for `-P`.',
    golden: 'hunt-lower-p',
  },
  'input-string': {
    v7: 'After the string of `hunt -i`, goes on to search for its other arguments, its environment and its input.',
    mended: 'Searches for the string.',
    golden: 'hunt-input-runs-on',
  },
  'lookbib-flags': {
    v7: '`lookbib` ignores a flag after `-p INDEX`, and takes a third flag for a word.',
    mended: 'Takes any flags in any order.',
    golden: 'lookbib-flag-after-index',
  },
  'ambiguous-citation': {
    v7: 'Blends records for an ambiguous citation in an unindexed or changed file; dies on some two dozen hits; misses a paper over a word such as `3rd`.',
    mended: 'Uses the first of the best matches, and lists the others.',
    golden: 'refer-unindexed-misses',
  },
  'no-keys': {
    v7: 'Exits with `bad fgrep call` on a query of dropped words, and may lose its output.',
    mended: 'Searches for those words, and goes on.',
    golden: 'refer-no-keys',
  },
  'long-citations': {
    v7: 'Dies on a reference of 30 lines, a query of 300 bytes or in-line fields of 900.',
    mended: 'Has no such limits.',
    golden: 'refer-many-authors',
  },
  'long-text-lines': {
    v7: 'Dies on a line of text over 512 bytes.',
    mended: 'Copies it.',
    golden: 'refer-long-line',
  },
  'unclosed-citation': {
    v7: 'Takes the rest of the file for an unclosed citation.',
    mended: 'Names the line of the `.[`, and copies the text.',
    golden: 'refer-unclosed',
    dialects: ['v7', 'gnu'],
  },
  'mark-without-line': {
    v7: 'Loses the mark of a citation that has no line before it.',
    mended: 'Puts it on a line of its own.',
    golden: 'refer-cite-first',
  },
  'pending-mark': {
    v7: 'Loses or misplaces the mark of a citation just before `$LIST$` or an unresolved one.',
    mended: 'Keeps it in its place.',
    golden: 'refer-cite-then-list',
  },
  'trailing-blanks': {
    v7: 'Takes a trailing blank for text: it hides a full stop, empties a label, replaces the brackets, or spoils `$LIST$`.',
    mended: 'Drops it from fields and from the line that gets a mark.',
    golden: 'refer-trailing-blanks',
  },
  'second-list': {
    v7: 'After `$LIST$`, writes through a closed file and prints its working directory.',
    mended: 'Each `$LIST$` prints the references since the one before.',
    golden: 'refer-two-lists',
  },
  'collection-limit': {
    v7: 'Collects at most 200 references, with 2,000 bytes of tags.',
    mended: 'Has no limit.',
    golden: 'refer-many-collected',
  },
  'control-characters': {
    v7: 'Takes bytes 2 and 3 in a collected reference for its own marks.',
    mended: 'Copies them.',
    golden: 'refer-control-byte',
  },
  'label-limit': {
    v7: 'Makes at most 100 labels, and goes on from `z` to `{`.',
    mended: 'Has no limit, and goes on to `aa`.',
    golden: 'refer-many-labels',
  },
  'missing-author': {
    v7: 'Puts `(null)` in a label for a missing author or date.',
    mended: 'Uses `%Q`, `%E` or the title for the author, and nothing for the date.',
    golden: 'refer-corporate-labels',
  },
  'missing-label-field': {
    v7: 'With `-k`, labels a record that lacks the field `(null)`.',
    mended: 'Gives it an author-date label.',
    golden: 'refer-key-labels',
  },
  'repeated-label': {
    v7: 'With `-k`, labels a repeated citation `(null)`.',
    mended: 'Keeps its label.',
    golden: 'refer-key-labels-field',
  },
  'macro-requests': {
    v7: 'Takes a troff request inside a `%%` field for a new field.',
    mended: 'Leaves it in the macro.',
    golden: 'refer-macro-request',
  },
  'empty-fields': {
    v7: 'Reads on into the next line for an empty field, and skips a letter of one with no blank after its key letter.',
    mended: 'Reads the field.',
    golden: 'refer-empty-field',
  },
  'second-byte': {
    v7: 'Takes a continuation line whose second byte is a key letter for that field, in labels and sorting.',
    mended: 'Takes only fields.',
    golden: 'refer-second-byte',
  },
  'inverted-names': {
    v7: 'Takes `E.` for the surname in `Knuth, Donald E.`, and reverses it again under `-a`.',
    mended: 'Finds the surname, and leaves the name as it is.',
    golden: 'refer-inverted-names',
  },
  'accented-names': {
    v7: 'Cuts a label inside a character, breaks small capitals at an accent, and sorts accents before `A`.',
    mended: 'Works by letters, however they are spelt, and sorts an accented letter with the plain one.',
    golden: 'refer-accented-names',
  },
  'capitals-in-escapes': {
    v7: '`-c` turns the escape `\\fI` into `\\FI`.',
    mended: 'Leaves escapes alone.',
    golden: 'refer-caps-escapes',
  },
  'wide-blanks': {
    v7: 'Takes a no-break space for a letter, so that all of `Ann Arden` is the surname.',
    mended: 'In a name or a date it is a blank, except after a particle such as `van`.',
    golden: 'refer-no-break-space',
    dialects: ['v7', 'gnu', 'utroff'],
  },
  'opening-quote': {
    v7: 'Lets troff swallow the quote that opens a field.',
    mended: 'Doubles it.',
    golden: 'refer-opening-quote',
    dialects: ['v7', 'utroff'],
  },
  'page-dashes': {
    v7: 'Knows a range of pages only by some of its dashes, so `p.` goes before `3–9`.',
    mended: 'Any hyphen, dash or minus makes a range.',
    golden: 'refer-page-dashes',
    dialects: ['v7', 'gnu', 'utroff'],
  },
  'numeric-dates': {
    v7: 'Takes the last word of a date for its year, so `2020-03-15` is cut to the label `15`.',
    mended: 'Finds the year.',
    golden: 'refer-iso-date',
    dialects: ['v7', 'utroff'],
  },
  'raw-accents': {
    v7: 'Writes accents as bytes, which groff garbles when `preconv` has run already or is not run.',
    mended: 'Writes them as `\\[u00C5]` under `groff -R`, after `preconv`, and when the input is Latin-1.',
    golden: 'refer-accented-names',
    dialects: ['v7', 'gnu', 'utroff'],
  },
  'bell-between-numbers': {
    v7: 'Puts a BEL between adjacent numbers that it has not sorted, so 6, 7, 8 print as 678.',
    mended: 'Puts a comma.',
    golden: 'refer-footnotes',
    dialects: ['utroff'],
  },
  'cut-escapes': {
    v7: 'Cuts a label inside an escape, so `de\\0Gaulle` leaves a lone backslash.',
    mended: 'Counts an escape as the one character that it prints.',
    golden: 'refer-cut-escape',
    dialects: ['utroff'],
  },
  'ascii-pieces': {
    v7: 'Knows only the ASCII pieces of a word, so `Müller` finds `Möller`, and leaves `\\[u00F6]` out of labels and sorting.',
    mended: 'A letter is the same letter in any spelling.',
    golden: 'refer-accents',
    dialects: ['gnu'],
  },
  'trusted-index': {
    v7: "Finds through an index only a record's first 100 keys, and one record of a file indexed whole.",
    mended: 'Gives the answers of the files themselves.',
    golden: 'lkbib-late-key',
    dialects: ['gnu'],
  },
  'spelled-out-twice': {
    v7: 'Lists a citation that spells out its fields again each time.',
    mended: 'Lists it once, as the manual promises.',
    golden: 'refer-spelled-out-twice',
    dialects: ['gnu'],
  },
  'blank-bracket': {
    v7: 'Takes a stray blank after `.[` or `.]` for text that replaces the brackets.',
    mended: 'Drops it and says so, unless it follows `.[` in a citation with the `#` flag.',
    golden: 'refer-blank-bracket',
    dialects: ['gnu'],
  },
} as const satisfies Record<string, Defect>;

export type DefectName = keyof typeof DEFECTS;

export function dialectsWith(name: DefectName): readonly DialectName[] {
  const { dialects = ['v7'] }: Defect = DEFECTS[name];
  return dialects;
}
