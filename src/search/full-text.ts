/**
 * Every word of a file, whatever its accents and wherever it stands. It is built only when a
 * search by keys has failed: to find a record whose name V7 broke at an accent, or to say why not.
 */
import { KEY_LENGTH } from '../index/keys/key-code.js';
import { EVERY_WORD } from '../index/keys/rules.js';
import { guessText, transcode } from '../records/encoding.js';
import { fold, wordsOf } from '../records/fold.js';
import type { Span } from '../records/records.js';
import { afterBlankLine, type Source } from '../records/source.js';
import { candidatesOf } from '../index/lists.js';
import { MemoryIndex } from '../index/memory.js';

/** What two words must share to match: their first six letters, without case or accents. */
export function stemOf(word: string): string {
  return fold(word).slice(0, KEY_LENGTH);
}

/** A stem in the scanner's alphabet. Other scripts are mapped onto it, so different words can collide. */
function asKey(stem: string): string {
  return stem.replace(/[^a-z0-9]/g, (letter) => String.fromCharCode(0x61 + (letter.charCodeAt(0) % 26)));
}

function isWordByte(byte: number): boolean {
  return byte > 0x7f || ((byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a) || (byte >= 0x30 && byte <= 0x39);
}

/** The file with each word that is not ASCII written over by its key, so that every offset stays true. */
function folded(source: Source): Source {
  const { bytes, encoding, unitBytes } = source;
  let { units } = source;
  const keysFor = new Map<string, string>();
  for (let at = 0; at < units.length; at++) {
    if (units[at] <= 0x7f) continue;
    if (units === source.units) units = Buffer.from(units);
    let start = at;
    while (start > 0 && isWordByte(units[start - 1])) start--;
    while (at < units.length && isWordByte(units[at])) at++;
    const run = transcode(bytes.subarray(start * unitBytes, at * unitBytes), encoding);
    let keys = keysFor.get(run);
    if (keys === undefined)
      keysFor.set(
        run,
        (keys = wordsOf(guessText(run))
          .map((word) => asKey(stemOf(word)))
          .join(' ')),
      );
    // A line of dashes must not become a blank line, nor a line of no-break spaces anything else.
    const filler = afterBlankLine(units.subarray(start, at), 0) < 0 ? '-' : ' ';
    units.write(keys.padEnd(at - start, filler), start, at - start, 'latin1');
  }
  return { ...source, units };
}

export interface TextMatch {
  readonly span: Span;
  /** How many of the words it seems to have. */
  readonly level: number;
}

export class FullText {
  private readonly index: MemoryIndex;

  constructor(readonly source: Source) {
    this.index = new MemoryIndex(folded(source), EVERY_WORD);
  }

  has(word: string): boolean {
    return this.listOf(word).length > 0;
  }

  /** The records that seem to have every word, in order. Check them: words of other scripts can collide. */
  withAll(words: readonly string[]): Span[] {
    return candidatesOf(words.map((word) => this.listOf(word))).map(({ posting }) =>
      this.index.spanOf(posting),
    );
  }

  /** The few records that have the most of the words; among equals, those with the rarer ones. */
  nearest(words: readonly string[], count: number): TextMatch[] {
    const lists = words.map((word) => this.listOf(word)).sort((a, b) => a.length - b.length);
    const levels = new Map<number, number>();
    lists.forEach((list, rank) => {
      // Once there are plenty of candidates, a commoner word only adds to their scores.
      const admits = levels.size < PLENTY || rank === 0;
      for (const item of list) if (admits || levels.has(item)) levels.set(item, (levels.get(item) ?? 0) + 1);
    });
    const best = [...levels].sort((a, b) => b[1] - a[1]).slice(0, count);
    return best.map(([item, level]) => ({ span: this.index.spanOf(item), level }));
  }

  private listOf(word: string): Int32Array {
    return this.index.itemsWith(asKey(stemOf(word)));
  }
}

const PLENTY = 1000;
