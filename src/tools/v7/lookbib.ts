/** lookbib: `mkey -s | hunt`, for queries in ordinary words. */
import { readFlags } from '../flags.js';
import { makeKeys } from './mkey.js';
import { DEFAULT_DATABASE } from '../../index/lesk/format.js';
import { Run, type Mode } from '../../system/run.js';
import { Capture, inputOf } from '../../system/memory.js';
import type { System } from '../../system/system.js';
import { encodeText, toBytes, type ByteString } from '../../base/bytes.js';
import { looksBlank } from '../../records/decoder.js';
import { inputLines } from '../../records/lines.js';
import { huntFlagHandlers, huntWithArguments, type HuntFlags, type ProgramRunner } from './hunt-flags.js';
import { runHunt } from './hunt.js';
import { Hunter, type PrintOptions, type SearchOptions } from './hunter.js';
import { mkeyKey, parseQuery } from '../../search/query.js';

export interface LookbibOptions extends PrintOptions {
  /** -p: the index or bibliography (/usr/dict/papers/Ind). */
  readonly database?: string;
  /** The query. With none, queries are read from standard input, with blank lines between them. */
  readonly words?: readonly string[];
}

/** Each query with the words that say where it was. At a terminal every line is one, after a prompt. */
export function* queriesOf(run: Run, words: readonly string[]): Generator<[ByteString, string]> {
  if (words.length > 0) return yield [encodeText(words.join(' ')), ''];
  const { stdin, stderr } = run.system;
  const { isTerminal } = stdin;
  let [query, number, first] = ['', 0, 0];
  if (isTerminal) stderr.write('Type words, and Ctrl-D to end.\n> ');
  for (const line of inputLines(run, 'standard input')) {
    number++;
    if (isTerminal) {
      yield [line, ''];
      stderr.write('> ');
    } else if (!looksBlank(line)) {
      if (query === '') first = number;
      query += `${line}\n`;
    } else if (query !== '') {
      yield [query, `standard input:${first}: `];
      query = '';
    }
  }
  if (query !== '') yield [query, `standard input:${first}: `];
  if (isTerminal) stderr.write('\n');
}

/** V7's lookbib is that very pipeline: this is the run of its second half. */
function afterMkey(run: Run, words: readonly string[]): Run {
  const { system } = run;
  const keys = new Capture();
  const stdin = words.length > 0 ? inputOf(`${words.join(' ')}\n`) : system.stdin;
  makeKeys(new Run({ ...system, stdin }, 'lookbib', { strict: true }), { tags: false }, keys);
  return new Run({ ...system, stdin: inputOf(keys.bytes()) }, 'lookbib', {
    strict: true,
  });
}

/** Prints the records that match, and returns the exit status. */
export function lookbib(system: System, options: LookbibOptions = {}): number {
  const run = new Run(system, 'lookbib', options);
  const { database = DEFAULT_DATABASE, words = [] } = options;
  return run.finish(() => {
    if (run.keeps('dropped-words')) return runHunt(afterMkey(run, words), { ...options, index: database });
    const hunter = new Hunter(run, database, options);
    const keyFor = mkeyKey(hunter.searcher.keyRules().common);
    return hunter.finish(() => {
      for (const [text, place] of queriesOf(run, words)) hunter.answer(parseQuery(text, keyFor), place);
    });
  });
}

export interface SearchResult {
  /** `file:start,length`, with the file's path from the working directory: what hunt -t gives another program. */
  readonly tag: string;
  /** The item: what hunt -o gives another program. */
  readonly text: Buffer;
}

/** The items that match a query in ordinary words, best first. Warnings go to the system's standard error. */
export function search(
  system: System,
  database: string,
  query: string,
  options: SearchOptions = {},
): SearchResult[] {
  const run = new Run(system, 'search', options);
  let results: SearchResult[] = [];
  run.finish(() => {
    const hunter = new Hunter(run, database, options);
    hunter.finish(() => {
      const parsed = parseQuery(encodeText(query), mkeyKey(hunter.searcher.keyRules().common));
      const hits = parsed.keys.length > 0 || run.mends('dropped-words') ? hunter.find(parsed, '') : [];
      results = hits.map((hit) => ({ tag: hunter.tagOf(hit), text: toBytes(hit.text) }));
    });
  });
  return results;
}

/** V7's script takes two flags at most, and hunt stops reading flags at -p's index. */
function lookbibAsV7(run: Run, args: readonly string[], runProgram: ProgramRunner): number {
  const words = [...args];
  const take = (): string[] => words.splice(0, words[0] === '-p' ? 2 : words[0]?.startsWith('-') ? 1 : 0);
  const flags = [...take(), ...take()];
  return huntWithArguments(afterMkey(run, words), [...flags, DEFAULT_DATABASE], runProgram);
}

/** lookbib with its historical arguments. */
export function lookbibCommand(
  system: System,
  args: readonly string[],
  mode: Mode,
  runProgram: ProgramRunner,
): number {
  const run = new Run(system, 'lookbib', mode);
  if (run.keeps('lookbib-flags')) return run.finish(() => lookbibAsV7(run, args, runProgram));
  const flags: HuntFlags = {};
  let database: string | undefined;
  const words = readFlags(run, args, {
    ...huntFlagHandlers(run, flags, runProgram),
    p: (flag) => (database = flag.value()),
  });
  return lookbib(system, {
    ...flags,
    ...mode,
    database,
    words: flags.input === undefined ? words : [flags.input, ...words],
  });
}
