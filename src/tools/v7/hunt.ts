/** hunt: answers queries, one to a line, from an index. */
import { V7ReferError } from '../../base/errors.js';
import { Run, V7Exit } from '../../system/run.js';
import type { System } from '../../system/system.js';
import { encodeText, type ByteString } from '../../base/bytes.js';
import { inputLines } from '../../records/lines.js';
import { Hunter, type PrintOptions } from './hunter.js';
import { huntKey, parseQuery, type Query } from '../../search/query.js';

const V7_QUERY_BYTES = 250;

export interface HuntOptions extends PrintOptions {
  /** The base name of the index. */
  readonly index: string;
  /** -i: the queries, in place of standard input. */
  readonly input?: string;
}

/** V7's reading of a query line, where it differs from ours. */
export function huntQuery(run: Run, line: ByteString, place: string): Query {
  if (run.keeps('stray-letters') && /[^\x01-\x7f]/.test(line)) {
    run.stop(`${place}V7's hunt reads stray memory to tell whether a byte above 127 is a letter`);
  }
  const query = parseQuery(line, huntKey);
  const bytes = query.keys.join(' ').length + (/[A-Za-z0-9]$/.test(line) ? 0 : 1);
  if (bytes >= V7_QUERY_BYTES && run.keeps('fixed-buffers')) run.assertionAsV7('hunt3.c', 35);
  return query;
}

/** When V7's hunt gives up before reading, the writer of its pipe dies, and V7's shell reports that with an empty line. */
function openHunter(run: Run, options: HuntOptions): Hunter {
  try {
    return new Hunter(run, options.index, options);
  } catch (error) {
    if (error instanceof V7Exit && options.input === undefined && run.system.stdin.isPipe) run.sayAsV7('\n');
    throw error;
  }
}

/** `argumentsAfter` are the arguments after -i's string, which V7 goes on to read as queries. */
export function runHunt(run: Run, options: HuntOptions, argumentsAfter: readonly string[] = []): number {
  if (typeof options.index !== 'string') throw new V7ReferError('USAGE', 'name the index to search');
  const hunter = openHunter(run, options);
  return hunter.finish(() => {
    const readsOn = options.input === undefined || run.keeps('input-string');
    if (options.input !== undefined) {
      const strings = readsOn ? [options.input, ...argumentsAfter] : [options.input];
      for (const line of encodeText(strings.join('\n')).split(readsOn ? /[\n\x80-\xff]/ : '\n'))
        hunter.answer(huntQuery(run, line, ''));
      if (readsOn && (options.frequencies || (options.keepFalseDrops && options.tags))) {
        run.stop("after -i's string, V7's hunt searches for the words of its environment");
      }
    }
    let number = 0;
    for (const line of readsOn ? inputLines(run, 'standard input') : []) {
      const place = `standard input:${++number}: `;
      hunter.answer(huntQuery(run, line, place), place);
    }
  });
}

/** Answers the queries on standard input, and returns the exit status. */
export function hunt(system: System, options: HuntOptions): number {
  const run = new Run(system, 'hunt', options);
  return run.finish(() => runHunt(run, options));
}
