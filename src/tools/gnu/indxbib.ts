/** indxbib: makes a .i index. */
import { Run } from '../../system/run.js';
import { Progress } from '../../system/progress.js';
import { readAll, type System } from '../../system/system.js';
import { decodeText } from '../../base/bytes.js';
import { checkBibliography } from '../../records/records.js';
import { sourceOf } from '../../records/source.js';
import { CommandLine, printVersion, usageError } from './getopt.js';
import { encodeIndex, INDEX_SUFFIX, StringPool, type Recipe } from '../../index/gnu/file.js';
import { Inverter } from '../../index/gnu/invert.js';
import { commonKeys, commonWordsIn, type KeyRules } from '../../index/gnu/keys.js';
import { groffCommonWords } from '../../index/gnu/locate.js';
import { DEFAULT_MATCHING } from './search/match.js';

const MAX_SLOTS = 1 << 24;

function isPrime(number: number): boolean {
  for (let divisor = 2; divisor * divisor <= number; divisor++) if (number % divisor === 0) return false;
  return true;
}

function slotsFor(line: CommandLine): number {
  let slots = line.number('h', 997, 1, MAX_SLOTS);
  while (!isPrime(slots)) slots++;
  return slots;
}

/** Without groff's list of common words, and without -c, no word is left out for being common. */
function recipeFor(line: CommandLine, { files }: System): Recipe & KeyRules {
  const commonFile = line.last('c') ?? groffCommonWords(files) ?? '';
  const wanted = line.number('n', 100, 0);
  const words = commonFile === '' || wanted === 0 ? [] : commonWordsIn(files, commonFile).slice(0, wanted);
  const truncate = line.number('t', DEFAULT_MATCHING.truncate, 1);
  return {
    folder: line.last('d') ?? files.resolve('.'),
    commonFile,
    commonCount: words.length,
    common: commonKeys(words, truncate),
    slots: slotsFor(line),
    allNumbers: false,
    ignore: line.last('i') ?? DEFAULT_MATCHING.ignore,
    truncate,
    shortest: line.number('l', 3, 0),
  };
}

/** The names that -f lists, one to a line. */
function listedFiles(line: CommandLine, system: System): string[] {
  const [list, another] = line.all('f');
  if (list === undefined) return [];
  if (another !== undefined) throw usageError('-f may be given only once');
  const bytes = list === '-' ? readAll(system.stdin) : system.files.readFile(list);
  const { decoder } = new Run(system, 'gnu indxbib');
  return decodeText(decoder.document(list, bytes)).match(/[^\n]+/g) ?? [];
}

/** Runs GNU indxbib with the arguments that the command takes. If it fails, an old index stays as it was. */
export function gnuIndxbib(args: readonly string[], system: System): number {
  const { files } = system;
  const line = new CommandLine(args, 'w', 'cdfhiklnot');
  if (line.has('v')) return printVersion('indxbib', system);
  if (line.operands.length === 0 && !line.has('f')) throw usageError('no files to index');
  const recipe = recipeFor(line, system);
  const inverter = new Inverter(recipe, line.number('k', 100, 1));

  const pool = new StringPool(recipe);
  const paths = [...listedFiles(line, system), ...line.operands];
  const progress = new Progress(system.stderr, 'indexing');
  try {
    paths.forEach((path, done) => {
      const bytes = files.readFile(path);
      if (line.has('w')) inverter.addWhole(pool.add(path), sourceOf(path, bytes));
      else {
        checkBibliography(path, bytes);
        inverter.addRecords(pool.add(path), sourceOf(path, bytes), (part) =>
          progress.update(done + part, paths.length),
        );
      }
      progress.update(done + 1, paths.length);
    });
  } finally {
    progress.clear();
  }
  const path = (line.last('o') ?? line.operands[0] ?? 'Ind') + INDEX_SUFFIX;
  // An index must not seem older than its data, as it would in an image whose clock stands in 1970.
  const newest = paths.reduce((time, name) => Math.max(time, files.stat(name)?.mtime ?? 0), 0);
  const mtime = newest > system.now() ? Math.ceil(newest) : undefined;
  files.replace([{ path, data: encodeIndex(inverter.finish(), pool), mtime }]);
  return 0;
}
