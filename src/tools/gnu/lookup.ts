/** lkbib and lookbib: print the records that have some keys. */
import type { Diagnostics } from '../../system/diagnostics.js';
import { Run } from '../../system/run.js';
import type { Input, System } from '../../system/system.js';
import { encodeText, toBytes, toByteString, type ByteString } from '../../base/bytes.js';
import { attempt } from '../../cite/gnu/attempt.js';
import { CommandLine, printVersion, usageError } from './getopt.js';
import { Databases } from './search/databases.js';
import { DEFAULT_MATCHING, type Matching } from './search/match.js';

class Lookup {
  readonly diagnostics: Diagnostics;
  readonly databases: Databases;
  private readonly matching: Matching;

  constructor(
    tool: string,
    line: CommandLine,
    private readonly system: System,
  ) {
    const run = new Run(system, `gnu ${tool}`);
    this.diagnostics = run.diagnostics;
    this.databases = new Databases(run, ({ text }) => text);
    this.matching = {
      ignore: line.last('i') ?? DEFAULT_MATCHING.ignore,
      truncate: Math.max(1, line.number('t', DEFAULT_MATCHING.truncate, 0)),
    };
  }

  /** Opens what can be opened of the databases, and runs `work` on them. Returns the exit status. */
  run(names: readonly string[], withDefault: boolean, work: () => void): number {
    const { databases, diagnostics } = this;
    try {
      for (const name of names) attempt(diagnostics, () => databases.add(name));
      if (withDefault) databases.addDefault();
      if (!databases.isEmpty) work();
      else if (names.length === 0) diagnostics.fail('there is no database; name one with -p or REFER');
    } finally {
      databases.close();
    }
    return diagnostics.status;
  }

  /** Prints each record with a blank line after it. False if there are none. */
  print(query: ByteString): boolean {
    let found = false;
    for (const { text } of this.databases.search(query, this.matching)) {
      this.system.stdout.write(toBytes(text.endsWith('\n') ? `${text}\n` : `${text}\n\n`));
      found = true;
    }
    return found;
  }
}

/** Runs GNU lkbib with the arguments that the command takes. Returns the exit status: 1 if nothing is found. */
export function gnuLkbib(args: readonly string[], system: System): number {
  const line = new CommandLine(args, 'n', 'ipt');
  if (line.has('v')) return printVersion('lkbib', system);
  if (line.operands.length === 0) throw usageError('no keys to look for');
  const lookup = new Lookup('lkbib', line, system);
  return lookup.run(line.all('p'), !line.has('n'), () => {
    if (!lookup.print(encodeText(line.operands.join(' ')))) lookup.diagnostics.status = 1;
  });
}

/** Each line as soon as it has come. `beforeLine` runs before the wait for it. */
function* linesFrom(input: Input, beforeLine: () => void): Generator<ByteString> {
  let unfinished = '';
  beforeLine();
  for (let chunk; (chunk = input.read());) {
    const lines = toByteString(chunk).split(/\r\n?|\n/);
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      yield line;
      beforeLine();
    }
  }
  yield unfinished;
}

/** Runs GNU lookbib, which reads a query from each line of standard input. Returns the exit status. */
export function gnuLookbib(args: readonly string[], system: System): number {
  const line = new CommandLine(args, '', 'it');
  if (line.has('v')) return printVersion('lookbib', system);
  if (line.operands.length === 0) throw usageError('no database to search');
  const lookup = new Lookup('lookbib', line, system);
  const interactive = system.stdin.isTerminal;
  const prompt = (text: string): void => (interactive ? system.stderr.write(text) : undefined);
  return lookup.run(line.operands, false, () => {
    for (const query of linesFrom(system.stdin, () => prompt('> '))) lookup.print(query);
    prompt('\n');
  });
}
