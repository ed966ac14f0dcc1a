/** A file without an index. It gets one in memory at the first search, of every word in every field. */
import type { Decoder } from '../../text/decoder.js';
import { checkBibliography } from '../../text/records.js';
import { sourceOf, type Source } from '../../text/source.js';
import type { Candidate, Database, Reader } from './database.js';
import { Inverter, NONE, TAG_WORDS, type Inverted } from './invert.js';
import { slotOf, type KeyRules } from './keys.js';
import { intersect } from './lists.js';
import { DEFAULT_MATCHING, type Matching } from './match.js';

/** A prime, and small enough for the tables to stay in the processor's cache. */
const SLOTS = 32_749;
const SLOTS_FOR_SMALL_FILE = 251;
const SMALL_FILE_BYTES = 1 << 16;

export function readBibliography({ files }: Reader, path: string): Source {
  const bytes = files.readFile(path);
  checkBibliography(path, bytes);
  return sourceOf(path, bytes);
}

export class UnindexedFile implements Database {
  readonly paths: readonly string[];
  private index?: Inverted & { readonly rules: KeyRules };

  /** With `whole`, the file is a single record. */
  constructor(
    private readonly source: Source,
    private readonly decoder: Decoder,
    private readonly whole = false,
  ) {
    this.paths = [source.name];
  }

  *candidates(keys: readonly string[], matching: Matching): Generator<Candidate> {
    if (this.whole) return yield this.candidate(0, this.source.bytes.length, matching);
    const { tags, lists, table, rules } = this.indexFor(matching);
    const listOf = (key: string): Int32Array => {
      const start = table[slotOf(key, rules) ?? 0];
      return start === NONE ? lists.subarray(0, 0) : lists.subarray(start, lists.indexOf(NONE, start));
    };
    const numbers =
      keys.length > 0 ? intersect(keys.map(listOf)) : new Int32Array(tags.length / TAG_WORDS).keys();
    for (const number of numbers) {
      yield this.candidate(tags[TAG_WORDS * number + 1], tags[TAG_WORDS * number + 2], matching);
    }
  }

  close(): void {
    this.index = undefined;
  }

  private candidate(start: number, length: number, matching: Matching): Candidate {
    const { name, bytes, encoding } = this.source;
    const text = this.decoder.excerpt(name, start, bytes.subarray(start, start + length), encoding);
    return { path: name, start, text, matching };
  }

  /** An index of short keys serves any longer truncation too. */
  private indexFor(matching: Matching): Inverted & { readonly rules: KeyRules } {
    const truncate = Math.max(1, Math.min(matching.truncate, DEFAULT_MATCHING.truncate));
    if (this.index?.rules.truncate === truncate) return this.index;
    const slots = this.source.bytes.length < SMALL_FILE_BYTES ? SLOTS_FOR_SMALL_FILE : SLOTS;
    const rules = { slots, truncate, shortest: 1, ignore: '', common: new Set<string>(), allNumbers: true };
    const inverter = new Inverter(rules);
    inverter.addRecords(0, this.source);
    return (this.index = { ...inverter.finish(), rules });
  }
}
