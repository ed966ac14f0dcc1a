/** The slips that people make in typing records, each of which prints a wrong reference in silence. */
import { PERCENT } from '../base/ascii.js';
import type { ByteString } from '../base/bytes.js';
import type { Run } from '../system/run.js';
import { plainLines } from './decode.js';
import { transcode } from './encoding.js';
import { afterBlankLine, afterLine, lineNumberAt, type Source } from './source.js';

interface Slip {
  /** Counted from 0, at the start of the record. */
  readonly line: number;
  readonly cause: string;
}

/** A record has at most one of each of these fields: a title, a date, and EndNote's kind. */
const SINGLE_FIELDS = 'TD0';
const INDENTED_FIELD = /^(?:[ \t]|\xc2?\xa0)+%[A-Za-z](?:[ \t]|$)/;
const COMMENT = /^[ \t]*(?:#(?!\d)|\/\/|\/\*|[.']?\\")/;
const MOST_WARNINGS = 10;

/** The first slip of each kind in a record whose lines end in LF. */
function slipsIn(record: ByteString): Slip[] {
  const slips = new Map<string, Slip>();
  const note = (kind: string, line: number, cause: string): unknown =>
    slips.has(kind) || slips.set(kind, { line, cause });
  let [letters, takesText, firstLine] = ['', false, 0];
  record.split('\n').forEach((text, line) => {
    const letter = /^%%?(\S)/.exec(text)?.[1];
    if (letter !== undefined) {
      if (SINGLE_FIELDS.includes(letter) && letters.includes(letter))
        note(
          'joined',
          line,
          `a second %${letter} in one record; if two records have run together, put a blank line between them`,
        );
      if (/^%R\s+(https?:\S+\/)?10\.\d+\//.test(text) && /^%0 /m.test(record))
        note(
          'doi',
          line,
          "this is EndNote's record, whose %R is a DOI and not a report; v7refer convert mends the file",
        );
      if (letters === '') firstLine = line;
      letters += letter;
      takesText = !text.startsWith('%%') && !'XYZ'.includes(letter);
    } else if (INDENTED_FIELD.test(text)) {
      note('indented', line, 'this field is indented, and so is not read as one; start the line with its %');
    } else if (takesText && COMMENT.test(text)) {
      note(
        'comment',
        line,
        `refer has no comments, so this line spoils the %${letters.at(-1)} field; put %X before it`,
      );
    }
  });
  if (/[a-z]/.test(letters) && !/[A-Z]/.test(letters))
    note(
      'case',
      firstLine,
      'every key letter of this record is in lower case; the macros print %A, %T and the other capitals',
    );
  return [...slips.values()];
}

/** Warns of the slips in a record, once for each. `source` is asked for only if there is one. Returns how many there are. */
export function reportSlips(run: Run, record: ByteString, start: number, source: () => Source): number {
  const slips = run.mends('diagnostics') ? slipsIn(record) : [];
  for (const { line, cause } of slips) {
    const message = `${source().name}:${lineNumberAt(source(), start) + line}: ${cause}`;
    run.diagnostics.warnOnce(message, message);
  }
  return slips.length;
}

/** By a line's first byte, and by the key letter after a %: a bit for each single field, or DOUBTFUL. */
const DOUBTFUL = 0x80;
const FIRST_BYTES = new Uint8Array(256).map((_, byte) =>
  /[^!-~]|[#/.'\\]/.test(String.fromCharCode(byte)) ? DOUBTFUL : 0,
);
const KEY_LETTERS = new Uint8Array(256).map((_, byte) => {
  const letter = String.fromCharCode(byte);
  if (/[a-z%0]/.test(letter)) return DOUBTFUL;
  return SINGLE_FIELDS.includes(letter) ? 1 << SINGLE_FIELDS.indexOf(letter) : 0;
});

/** The hot loop: the start and end of each record that may have a slip, by the first two bytes of its lines. */
function doubtfulRecords(units: Uint8Array): number[] {
  const found: number[] = [];
  let [start, seen] = [0, 0];
  for (let at = 0; at < units.length;) {
    const isField = units[at] === PERCENT;
    const next = isField ? -1 : afterBlankLine(units, at);
    if (next < 0) {
      const bit = isField ? KEY_LETTERS[units[at + 1] | 0] : FIRST_BYTES[units[at]];
      seen |= seen & bit ? DOUBTFUL : bit;
    } else {
      if (seen & DOUBTFUL) found.push(start, at);
      [start, seen] = [next, 0];
    }
    at = next < 0 ? afterLine(units, at) : next;
  }
  if (seen & DOUBTFUL) found.push(start, units.length);
  return found;
}

/** Looks over a whole file, or its pieces in turn. */
export class Proofreader {
  private count = 0;

  constructor(private readonly run: Run) {}

  read(source: Source): void {
    const { name, bytes, units, unitBytes, encoding, piece } = source;
    const ends = this.count < MOST_WARNINGS ? doubtfulRecords(units).map((at) => at * unitBytes) : [];
    for (let at = 0; at < ends.length; at += 2) {
      const record = plainLines(transcode(bytes.subarray(ends[at], ends[at + 1]), encoding));
      this.count += reportSlips(this.run, record, (piece?.start ?? 0) + ends[at], () => source);
      if (this.count >= MOST_WARNINGS)
        return this.run.advise(`${name}: no more slips are looked for until these are mended`);
    }
  }
}
