/** Follows one query through an index. The verdicts are those of the search itself, which is run as lookbib runs it. */
import { V7ReferError } from '../../base/errors.js';
import { postingBytes } from '../../index/lesk/format.js';
import type { IndexReader } from '../../index/lesk/reader.js';
import { formatTag, parseTag } from '../../index/lesk/tag.js';
import { DEFAULT_MAX_KEYS } from '../../index/keys/rules.js';
import { Run, V7Exit, type Mode } from '../../system/run.js';
import type { Hit } from '../../search/hit.js';
import { Hunter } from '../v7/hunter.js';
import { Indexed } from '../../search/indexed.js';
import type { Query } from '../../search/query.js';
import { Searcher } from '../../search/searcher.js';
import type { System } from '../../system/system.js';
import { lowerAscii } from '../../base/bytes.js';
import { guessText } from '../../records/encoding.js';
import { Collisions } from './collisions.js';
import type { ExplainedDrop, ExplainedKey, Explanation } from './explanation.js';
import { indexBase } from './index-base.js';
import { explainKey, merge } from './lists.js';
import { scratchOver } from './scratch.js';
import { readQuery } from './words.js';

/** From the paper, for hunt on a PDP-11/70. */
export const KEY_MILLISECONDS = 30;
export const DROP_MILLISECONDS = 75;

export interface ExplainOptions extends Mode {
  /** The coordination level: how many of the keys an item may lack (0). */
  readonly missing?: number;
  /** The most drops and matches to describe (all). The counts cover every one. */
  readonly limit?: number;
}

function byTag(hits: readonly Hit[]): Map<string, Hit> {
  return new Map(hits.map((hit) => [formatTag(hit.tag), hit]));
}

function summaryOf(hit: Hit): string {
  return hit.describe().slice(0, -` (${hit.place})`.length);
}

/** One query, searched for with and without the check for false drops. */
class Trial {
  /** What lookbib gives. */
  readonly matches: Map<string, Hit>;
  /** What passed the check, before any narrowing. */
  private readonly checked: Map<string, Hit>;
  private readonly unchecked: Map<string, Hit>;
  private readonly changed: ReadonlySet<string>;

  constructor(
    hunter: Hunter,
    careless: Searcher,
    private readonly database: Indexed,
    private readonly query: Query,
  ) {
    const { run, v7 } = hunter.searcher;
    const asV7 = run.keeps('key-matching');
    const { keys } = query;
    this.matches = byTag(keys.length > 0 || !asV7 ? hunter.find(query, '') : []);
    this.checked = byTag(asV7 ? [] : database.search(keys));
    this.unchecked = byTag(keys.length > 0 ? careless.open(database.name).search(keys) : []);
    this.changed = new Set(asV7 ? v7.changed : database.changedFiles().keys());
  }

  judge(posting: number, missing: number): { tag: string; verdict: ExplainedDrop['verdict']; hit?: Hit } {
    const parsed = parseTag(this.database.index.tagLine(posting));
    const tag = formatTag(parsed);
    if (this.changed.has(parsed.file)) return { tag, verdict: 'stale' };
    const hit = this.unchecked.get(tag);
    if (this.matches.has(tag)) return { tag, verdict: 'match', hit };
    if (this.checked.has(tag)) return { tag, verdict: 'narrowed', hit };
    return { tag, verdict: this.isOverlooked(hit, missing) ? 'missed' : 'false drop', hit };
  }

  /** V7 turns an item away if it cannot read it, or if its matcher slips. */
  private isOverlooked(hit: Hit | undefined, missing: number): boolean {
    if (!hit?.file.info) return true;
    if (hit.v7Line === undefined) return false;
    const text = lowerAscii(hit.file.text(hit.tag.span));
    return this.query.keys.filter((key) => !text.includes(key)).length <= missing;
  }
}

type Findings = Pick<Explanation, 'dropCount' | 'falseDropCount' | 'matchCount' | 'drops' | 'matches'>;

function findings(
  trial: Trial,
  collisions: Collisions,
  postings: readonly number[],
  { missing = 0, limit = Infinity }: ExplainOptions,
): Findings {
  const judged = postings.map((posting) => ({ posting, ...trial.judge(posting, missing) }));
  const tags = new Set(judged.filter(({ verdict }) => verdict === 'match').map(({ tag }) => tag));
  return {
    dropCount: judged.length,
    falseDropCount: judged.filter(({ verdict }) => verdict === 'false drop').length,
    matchCount: trial.matches.size,
    drops: judged.slice(0, limit).map(({ hit, ...drop }) => ({
      ...drop,
      summary: hit?.file.info ? summaryOf(hit) : '',
      collisions: hit?.file.info ? collisions.of(hit, drop.posting) : [],
    })),
    matches: [...trial.matches].slice(0, limit).map(([tag, hit]) => ({
      tag,
      summary: summaryOf(hit),
      text: guessText(hit.text),
      indexed: tags.has(tag),
    })),
  };
}

/** The default mode looks a repeated key up once; V7, each time. */
function keysOf(run: Run, index: IndexReader, { keys }: Query): ExplainedKey[] {
  const searched = run.keeps('key-matching') ? keys : [...new Set(keys)];
  if (searched.length > DEFAULT_MAX_KEYS)
    throw new V7ReferError('LIMIT', `the query has ${searched.length} keys: the most is ${DEFAULT_MAX_KEYS}`);
  return searched.map((key) => explainKey(run, index, key));
}

function follow(
  hunter: Hunter,
  careless: Searcher,
  base: string,
  text: string,
  options: ExplainOptions,
): Omit<Explanation, 'notes'> {
  const { missing = 0, strict = false } = options;
  const { searcher } = hunter;
  const database = searcher.open(base);
  if (!(database instanceof Indexed))
    throw new V7ReferError('BAD_INDEX', `${base}: the index is incomplete; pubindex makes it again`);
  const { index } = database;
  const { query, words } = readQuery(searcher.run, text, searcher.keyRules().common);
  const keys = keysOf(searcher.run, index, query);
  const trial = new Trial(hunter, careless, database, query);
  const { postings, intersection } = merge(searcher.run, index, keys, missing);
  const milliseconds = keys.length * KEY_MILLISECONDS + postings.length * DROP_MILLISECONDS;
  return {
    index: base,
    slots: index.slots,
    postingBytes: postingBytes(index.wide),
    strict,
    missing,
    words,
    keys,
    intersection,
    ...findings(trial, new Collisions(index, keys, searcher.keyRules()), postings, options),
    estimate: { keys: keys.length, drops: postings.length, milliseconds },
  };
}

/** Each step from the words of `query` to the items that lookbib finds in `index`. It writes and prints nothing. */
export function explainQuery(
  system: System,
  index: string,
  query: string,
  options: ExplainOptions = {},
): Explanation {
  const base = indexBase(system.files, index);
  const { strict, missing } = options;
  const scratch = scratchOver(system);
  const careless = new Searcher(new Run(scratchOver(system), 'lookbib', { strict }), {
    program: 'hunt',
    missing,
    keepFalseDrops: true,
  });
  let hunter: Hunter | undefined;
  try {
    hunter = new Hunter(new Run(scratch, 'lookbib', { strict }), base, { missing });
    const explanation = follow(hunter, careless, base, query, options);
    const notes = scratch.stderr.text().match(/.+/g) ?? [];
    return { ...explanation, notes: notes.map((note) => note.replace(/^lookbib: /, '')) };
  } catch (error) {
    if (!(error instanceof V7Exit)) throw error;
    throw new V7ReferError('V7_LIMIT', `${base}: V7's hunt stops with "${scratch.stderr.text().trim()}"`);
  } finally {
    hunter?.searcher.close();
    careless.close();
  }
}
