/** The measurements of section 2 of Lesk's paper, taken with the library on any bibliography. */
import { describeIndex, explainQuery, memorySystem, mkey, pubindex } from '../src/index.js';
import type { IndexReport, MemorySystem } from '../src/index.js';
import type { Shape } from './paper-data.js';

/** The longest query of the paper's table. */
export const QUERY_KEYS = 8;

export interface Search {
  /** Candidates, true or false. */
  readonly drops: number;
  readonly retrieved: number;
}

export interface IndexSize {
  readonly name: string;
  readonly bytes: number;
  readonly report: IndexReport;
}

export interface Measurements {
  readonly shape: Shape;
  /** An index for each name that the file was given. Every tag holds the name. */
  readonly indexes: readonly IndexSize[];
  /** Medians for queries of 1 to 8 keys: with the rarest keys first, and with the commonest. */
  readonly efficient: readonly Search[];
  readonly inefficient: readonly Search[];
}

function succeed(system: MemorySystem, status: number): void {
  if (status !== 0) throw new Error(system.stderr.text());
}

function sizeOf(system: MemorySystem, name: string): IndexSize {
  succeed(system, pubindex(system, { files: [name] }));
  const report = describeIndex(system, name);
  return { name, bytes: report.files.reduce((sum, { bytes }) => sum + bytes, 0), report };
}

/** The keys of each record, as mkey prints them. */
function keysOf(system: MemorySystem, name: string): string[][] {
  succeed(system, mkey(system, { files: [name], tags: false }));
  const lines = system.stdout.text().trimEnd().split('\n');
  return lines.map((line) => line.split(' '));
}

/** Eight keys from each of `count` evenly spaced records, starting with the key that the fewest records have. */
function queriesOf(records: readonly string[][], count: number): string[][] {
  const distinct = records.map((keys) => [...new Set(keys)]);
  const uses = new Map<string, number>();
  for (const key of distinct.flat()) uses.set(key, (uses.get(key) ?? 0) + 1);
  const longEnough = distinct.filter((keys) => keys.length >= QUERY_KEYS);
  return Array.from({ length: count }, (_, at) =>
    longEnough[Math.floor((at * longEnough.length) / count)]
      .slice(0, QUERY_KEYS)
      .sort((one, other) => (uses.get(one) ?? 0) - (uses.get(other) ?? 0)),
  );
}

function median(values: number[]): number {
  return values.sort((one, other) => one - other)[values.length >> 1];
}

/** The median search for the first key of each query, then for the first two, and so on. */
function searchesFor(system: MemorySystem, index: string, queries: readonly string[][]): Search[] {
  return Array.from({ length: QUERY_KEYS }, (_, last) => {
    const results = queries.map((keys) =>
      explainQuery(system, index, keys.slice(0, last + 1).join(' '), { limit: 1 }),
    );
    return {
      drops: median(results.map(({ dropCount }) => dropCount)),
      retrieved: median(results.map(({ matchCount }) => matchCount)),
    };
  });
}

/** Indexes the text under each name, and searches the first index for `targets` of its records. */
export function measurePaper(text: string, names: readonly string[], targets: number): Measurements {
  const system = memorySystem({ files: Object.fromEntries(names.map((name) => [name, text])) });
  const indexes = names.map((name) => sizeOf(system, name));
  const records = keysOf(system, names[0]);
  const keys = records.flat();
  const queries = queriesOf(records, targets);
  const reversed = queries.map((query) => query.toReversed());
  return {
    shape: {
      records: records.length,
      bytes: Buffer.byteLength(text),
      keys: keys.length,
      distinctKeys: new Set(keys).size,
    },
    indexes,
    efficient: searchesFor(system, names[0], queries),
    inefficient: searchesFor(system, names[0], reversed),
  };
}
