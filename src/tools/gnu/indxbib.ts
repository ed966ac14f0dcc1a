/** indxbib: makes a .i index. */
import { Diagnostics } from '../diagnostics.js';
import { Progress } from '../system/progress.js';
import { readAll, type System } from '../system/system.js';
import { decodeText, toByteString } from '../text/bytes.js';
import { Decoder } from '../text/decoder.js';
import { checkBibliography } from '../text/records.js';
import { sourceOf } from '../text/source.js';
import { CommandLine, printVersion, usageError } from './getopt.js';
import { encodeIndex, INDEX_SUFFIX, StringPool, type Recipe } from './search/index-file.js';
import { Inverter } from './search/invert.js';
import { commonKeys } from './search/keys.js';
import { groffCommonWords } from './search/locate.js';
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
function recipeFor(line: CommandLine, { files }: System): Recipe {
  const commonFile = line.last('c') ?? groffCommonWords(files) ?? '';
  const commonCount = line.number('n', 100, 0);
  return {
    folder: line.last('d') ?? files.resolve('.'),
    commonFile,
    commonCount: commonFile === '' ? 0 : commonCount,
    ignore: line.last('i') ?? DEFAULT_MATCHING.ignore,
    truncate: line.number('t', DEFAULT_MATCHING.truncate, 1),
    shortest: line.number('l', 3, 0),
  };
}

/** The names that -f lists, one to a line. */
function listedFiles(line: CommandLine, system: System): string[] {
  const [list, another] = line.all('f');
  if (list === undefined) return [];
  if (another !== undefined) throw usageError('-f may be given only once');
  const bytes = list === '-' ? readAll(system.stdin) : system.files.readFile(list);
  const decoder = new Decoder(system.env, new Diagnostics(system.stderr, 'gnu indxbib'));
  return decodeText(decoder.document(list, bytes)).match(/[^\n]+/g) ?? [];
}

/** Runs GNU indxbib with the arguments that the command takes. If it fails, an old index stays as it was. */
export function gnuIndxbib(args: readonly string[], system: System): number {
  const { files } = system;
  const line = new CommandLine(args, 'w', 'cdfhiklnot');
  if (line.has('v')) return printVersion('indxbib', system);
  if (line.operands.length === 0 && !line.has('f')) throw usageError('no files to index');
  const recipe = recipeFor(line, system);
  const { commonFile, commonCount, truncate } = recipe;
  const common = commonKeys(
    commonCount > 0 ? toByteString(files.readFile(commonFile)) : '',
    commonCount,
    truncate,
  );
  const inverter = new Inverter(
    { ...recipe, slots: slotsFor(line), common, allNumbers: false },
    line.number('k', 100, 1),
  );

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
  files.replace([{ path, data: encodeIndex(inverter.finish(), pool) }]);
  return 0;
}
