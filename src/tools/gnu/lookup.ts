/** lkbib and lookbib: print the records that have some keys. */
import { chomp, encodeText, linesOf, toBytes, type ByteString } from '../../base/bytes.js';
import { Databases } from '../../cite/gnu/databases.js';
import { DEFAULT_MATCHING } from '../../index/gnu/keys.js';
import { looksBlank } from '../../records/decode.js';
import { inputLines } from '../../records/lines.js';
import { gnuRule } from '../../search/query.js';
import { findRecords } from '../../search/search.js';
import { gnuCatalog } from '../../strict/gnu-database.js';
import { Run, type Mode } from '../../system/run.js';
import { using, type System } from '../../system/system.js';
import { CommandLine, printVersion, usageError } from './getopt.js';

/** Opens what can be opened of the databases, and gives `work` a way to print a query's records. Returns the exit status. */
function lookUp(
  run: Run,
  line: CommandLine,
  names: readonly string[],
  withDefault: boolean,
  work: (print: (query: ByteString) => boolean) => void,
): number {
  const { diagnostics, system } = run;
  const ignore = line.last('i') ?? DEFAULT_MATCHING.ignore;
  const truncate = Math.max(1, line.number('t', DEFAULT_MATCHING.truncate, 0));
  const rule = gnuRule(run, { ignore, truncate }, false);
  const databases = new Databases(run, gnuCatalog(run));
  const print = (query: ByteString): boolean => {
    const matches = findRecords(databases.list, query, rule);
    for (const { hit } of matches) {
      const lines = linesOf(hit.text).filter((text) => !looksBlank(text));
      system.stdout.write(toBytes(`${chomp(lines.join(''))}\n\n`));
    }
    return matches.length > 0;
  };
  using(databases.catalog, () => {
    for (const name of names) diagnostics.attempt(() => databases.add(name));
    if (withDefault) databases.addDefault();
    if (databases.list.length > 0) work(print);
    else if (names.length === 0) diagnostics.fail('there is no database; name one with -p or REFER');
  });
  return diagnostics.status;
}

/** Runs GNU lkbib with the arguments that the command takes. Returns the exit status: 1 if nothing is found. */
export function gnuLkbib(args: readonly string[], system: System, mode: Mode = {}): number {
  const line = new CommandLine(args, 'n', 'ipt');
  if (line.has('v')) return printVersion('lkbib', system);
  if (line.operands.length === 0) throw usageError('no keys to look for');
  const run = new Run(system, 'gnu lkbib', mode);
  return lookUp(run, line, line.all('p'), !line.has('n'), (print) => {
    if (!print(encodeText(line.operands.join(' ')))) run.diagnostics.status = 1;
  });
}

/** Runs GNU lookbib, which reads a query from each line of standard input. Returns the exit status. */
export function gnuLookbib(args: readonly string[], system: System, mode: Mode = {}): number {
  const line = new CommandLine(args, '', 'it');
  if (line.has('v')) return printVersion('lookbib', system);
  if (line.operands.length === 0) throw usageError('no database to search');
  const run = new Run(system, 'gnu lookbib', mode);
  const prompt = (text: string): void => (system.stdin.isTerminal ? system.stderr.write(text) : undefined);
  return lookUp(run, line, line.operands, false, (print) => {
    prompt('> ');
    for (const query of inputLines(run, 'standard input')) {
      print(query);
      prompt('> ');
    }
    prompt('\n');
  });
}
