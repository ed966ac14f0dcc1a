/** Makes the words that V7 drops count: they narrow a search, and a name with an accent finds its record. */
import { KeyScanner } from '../index/keys/scanner.js';
import { isAscii, toBytes, type ByteString } from '../base/bytes.js';
import { guessText } from '../records/encoding.js';
import { wordsOf } from '../records/fold.js';
import { fieldValues, withoutTitle } from '../records/records.js';
import { sourceOf } from '../records/source.js';
import type { Database } from './database.js';
import { stemOf } from './full-text.js';
import { Hit } from './hit.js';
import { searchedWords, type Query, type QueryWord } from './query.js';
import type { Searcher } from './searcher.js';

export interface Found {
  readonly hits: readonly Hit[];
  /** The words that should have narrowed the hits, but that none of them has. */
  readonly idle: readonly QueryWord[];
  /** For a failed search: a record that has every word, and those of its words that were never indexed. */
  readonly unindexed?: {
    readonly hit: Hit;
    readonly words: readonly QueryWord[];
    readonly keys: readonly string[];
  };
}

/** The words of a text that have the same stem as `word`. */
function formsOf(word: QueryWord, text: ByteString): string[] {
  const stem = stemOf(word.typed);
  return wordsOf(guessText(text)).filter((other) => stemOf(other) === stem);
}

/** Keeps the hits that have each word, unless none has. A year counts first in the date. */
export function narrow(hits: readonly Hit[], words: readonly QueryWord[]): Found {
  const idle: QueryWord[] = [];
  for (const word of words) {
    const having = hits.filter(({ text }) => formsOf(word, text).length > 0);
    const dated = having.filter(
      ({ text }) => /^\d/.test(word.typed) && formsOf(word, fieldValues(text, 'D').join(' ')).length > 0,
    );
    if (having.length === 0) idle.push(word);
    else hits = dated.length > 0 ? dated : having;
  }
  return { hits, idle };
}

export class Finder {
  private scanner?: KeyScanner;

  /** With `referencesOnly`, a title or a remark in a bibliography is never a hit. */
  constructor(
    private readonly searcher: Searcher,
    private readonly referencesOnly: boolean,
  ) {}

  /** The hits of the first database that has any with all the telling words; failing that, of the first that has any. */
  find(databases: () => Iterable<Database>, query: Query): Found {
    const telling = query.words.filter(({ isTelling }) => isTelling);
    let second: Found | undefined;
    for (const database of databases()) {
      const hits =
        query.keys.length > 0 ? database.search(query.keys).filter((hit) => this.counts(hit, query)) : [];
      if (hits.length === 0) continue;
      const found = narrow(hits, telling);
      if (found.idle.length === 0) return found;
      second ??= found;
    }
    if (second?.idle.every(({ typed }) => isAscii(typed))) return second;
    let unindexed: Found['unindexed'];
    for (const database of query.keys.length + telling.length > 0 ? databases() : []) {
      const found = this.findInText(database, query);
      if (found.hits.length > 0) return narrow(found.hits, telling);
      unindexed ??= found.unindexed;
    }
    return second ?? { hits: [], idle: [], unindexed };
  }

  private counts(hit: Hit, { keys }: Query): boolean {
    if (!this.referencesOnly || /^[%.]%?[A-Za-z0-9]/.test(hit.text)) return true;
    const reference = withoutTitle(hit.text).toLowerCase();
    return reference !== '' && keys.every((key) => reference.includes(key));
  }

  /** Records that the keys missed only because an accent or a year stood in the way. */
  private findInText(database: Database, query: Query): Found {
    const words = searchedWords(query);
    const hits: Hit[] = [];
    let unindexed: Found['unindexed'];
    for (const [name, file] of database.recordFiles()) {
      for (const span of file.fullText().withAll(words.map(({ typed }) => typed))) {
        const hit = new Hit({ file: name, span }, file);
        const text = this.referencesOnly ? withoutTitle(hit.text) : hit.text;
        const forms = words.map((word) => formsOf(word, text));
        if (forms.some(({ length }) => length === 0)) continue;
        const keys = this.keysOf(hit);
        const lost = words.filter(
          (word, at) =>
            !word.isTelling && forms[at].every(isAscii) && !word.keys.every((key) => keys.includes(key)),
        );
        // With nothing lost and nothing in the way, the index was made by other rules, and has the last word.
        const wasInTheWay = words.some((word, at) => word.isTelling || !forms[at].every(isAscii));
        if (lost.length === 0 && wasInTheWay) hits.push(hit);
        else unindexed ??= { hit, words: lost, keys };
      }
    }
    return { hits, idle: [], unindexed };
  }

  private keysOf({ file, tag }: Hit): string[] {
    this.scanner ??= new KeyScanner(this.searcher.keyRules());
    const bytes = tag.span ? file.bytes(tag.span) : toBytes('');
    return this.scanner.keysOf(sourceOf(file.path, bytes, file.source().encoding)).flat();
  }
}
