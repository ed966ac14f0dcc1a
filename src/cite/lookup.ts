/** From a citation's query to the one record that it means. */
import { counted } from '../system/diagnostics.js';
import { DEFAULT_DATABASE } from '../index/lesk/format.js';
import type { Run } from '../system/run.js';
import type { Database } from '../search/database.js';
import { Finder, narrow } from '../search/finder.js';
import type { Hit } from '../search/hit.js';
import { explainMiss, idleWords } from '../search/miss.js';
import { looseWords, mkeyKey, parseQuery, quoted, type Query } from '../search/query.js';
import type { Searcher } from '../search/searcher.js';
import type { ByteString } from '../base/bytes.js';
import { withoutTitle } from '../records/records.js';

const CHOICES = 5;

export interface Resolved {
  /** Two citations of one record have the same. */
  readonly identity: string;
  /** The record's lines. */
  record(): ByteString;
}

export interface Lookup {
  /** Undefined, after saying so, if no record matches. `place` is the citation's file and line. */
  resolve(query: ByteString, place: string): Resolved | undefined;
}

export class RecordLookup implements Lookup {
  private readonly run: Run;
  private readonly finder: Finder;

  /** The databases are searched in order, and opened only when a search reaches them. */
  constructor(
    private readonly searcher: Searcher,
    private readonly names: readonly string[],
  ) {
    this.run = searcher.run;
    this.finder = new Finder(searcher, true);
  }

  resolve(text: ByteString, place: string): Resolved | undefined {
    const { diagnostics } = this.run;
    const query = this.parse(text);
    const found = this.finder.find(() => this.databases(), query);
    if (found.hits.length === 0) {
      const why =
        this.names.length > 0
          ? explainMiss(query, found, [...this.databases()], this.searcher.keyRules())
          : ['-n leaves no database to search; name one with -p'];
      return void diagnostics.fail(`${place}: no such paper ${quoted(query)}`, why);
    }
    const { hits, idle } = narrow(found.hits, looseWords(query));
    if (found.idle.length + idle.length > 0)
      diagnostics.warn(`${place}: ${idleWords({ hits, idle: [...found.idle, ...idle] })}`);
    if (hits.length > 1) this.reportChoices(hits, query, place);
    const [hit] = hits;
    const identity = `${hit.file.absolutePath}:${hit.tag.span?.start}`;
    return { identity, record: () => withoutTitle(hit.record) };
  }

  /** refer drops a long common word, such as "development", though mkey keeps its start. Only when it is all there is do we keep it. */
  private parse(text: ByteString): Query {
    const { common } = this.searcher.keyRules();
    const keyFor = mkeyKey(common);
    const query = parseQuery(text, (word) => (common.has(word.toLowerCase()) ? undefined : keyFor(word)));
    return query.keys.length > 0 ? query : parseQuery(text, keyFor);
  }

  /** Few machines have the default database today, so it is missed only when there is no other. */
  private *databases(): Generator<Database> {
    for (const [at, name] of this.names.entries()) {
      if (at === 0 || name !== DEFAULT_DATABASE || this.searcher.exists(name)) yield this.searcher.open(name);
    }
  }

  private reportChoices(hits: readonly Hit[], query: Query, place: string): void {
    const choices = hits.slice(0, CHOICES).map((hit) => hit.describe());
    if (hits.length > CHOICES) choices.push(`and ${counted(hits.length - CHOICES, 'other')}`);
    this.run.diagnostics.warn(`${place}: too many hits for ${quoted(query)}; the first is used`, choices);
  }
}
