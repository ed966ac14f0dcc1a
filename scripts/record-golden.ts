/** Records the cases of golden/v7 on real V7. docs/emulator.md is the guide. */
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { onHost, V7ReferError } from '../src/errors.js';
import { counted } from '../src/tools/diagnostics.js';
import { runOnV7, type V7Job, type V7JobResult } from '../src/tools/simh/index.js';
import { hostSystem } from '../src/tools/system/host.js';
import { Progress } from '../src/tools/system/progress.js';

/** Every case runs in June 1979, on inputs from that January, so that no index starts out stale. */
const DATE = '7906011200';
const INPUT_MTIME = 284_860_800;

/** The contents of an out/ folder, by name. */
type Recording = ReadonlyMap<string, Buffer>;

interface Case {
  readonly name: string;
  readonly out: string;
  readonly job: V7Job;
  /** Undefined for a case that is new. */
  readonly recorded?: Recording;
  readonly reproducible: boolean;
}

interface Options {
  readonly check?: boolean;
  readonly disk?: string;
  readonly golden: string;
}

function read(...path: string[]): Buffer {
  return onHost(join(...path), () => fs.readFileSync(join(...path)));
}

function textIfAny(...path: string[]): string {
  return fs.existsSync(join(...path)) ? read(...path).toString() : '';
}

function readCase(golden: string, name: string): Case {
  const folder = join(golden, 'v7', name);
  const out = join(folder, 'out');
  const inputs = textIfAny(folder, 'inputs').match(/\S+/g) ?? [];
  const files = Object.fromEntries(inputs.map((input) => [input, read(golden, 'inputs', input)]));
  const recorded = fs.existsSync(join(out, 'status')) ? fs.readdirSync(out) : undefined;
  return {
    name,
    out,
    // The shell names its script in its messages, so the script must be called `cmd`.
    job: { script: 'exec sh cmd', files: { ...files, cmd: read(folder, 'cmd') }, mtime: INPUT_MTIME },
    recorded: recorded && new Map(recorded.map((file) => [file, read(out, file)])),
    reproducible: !/^undefined:/m.test(textIfAny(folder, 'note')),
  };
}

/** A new case keeps every index file. An old one keeps those that it has, and any .ig file. */
function recordingOf({ recorded }: Case, { stdout, stderr, status, files }: V7JobResult): Recording {
  const isKept = (name: string): boolean =>
    recorded ? recorded.has(name) || /^[^/]+\.ig$/.test(name) : /^[^/]+\.i[a-dg]$/.test(name);
  return new Map([
    ...Object.entries(files).filter(([name]) => isKept(name)),
    ['stdout', stdout],
    ['stderr', stderr],
    ['status', Buffer.from(`${status}\n`)],
  ]);
}

function differences(old: Recording, now: Recording): string[] {
  return [...new Set([...old.keys(), ...now.keys()])].sort().flatMap((name) => {
    const [before, after] = [old.get(name), now.get(name)];
    if (!before || !after) return `${name} is ${before ? 'gone' : 'new'}`;
    if (before.equals(after)) return [];
    const at = before.findIndex((byte, index) => byte !== after[index]);
    return `${name} differs at byte ${at < 0 ? before.length : at}`;
  });
}

function save({ out, recorded }: Case, recording: Recording): void {
  const gone = [...(recorded?.keys() ?? [])].filter((name) => !recording.has(name));
  const { files } = hostSystem();
  files.makeDirectory(out);
  files.replace([
    ...[...recording].reverse().map(([name, data]) => ({ path: join(out, name), data })),
    ...gone.map((name) => ({ path: join(out, name), data: null })),
  ]);
}

/** Runs every case twice, so that output which varies, such as a process number, is not recorded unnoticed. */
async function runTwice(disk: string, cases: readonly Case[]): Promise<V7JobResult[][]> {
  const progress = new Progress(hostSystem().stderr, 'running on V7');
  const jobs = [...cases, ...cases].map(({ job }) => job);
  const results = await runOnV7(disk, jobs, {
    date: DATE,
    onProgress: (done) => progress.update(done, jobs.length),
  });
  progress.clear();
  return cases.map((_, index) => [results[index], results[cases.length + index]]);
}

type Verdict = 'unchanged' | 'changed' | 'new' | 'failed';

function settle(golden: Case, runs: readonly V7JobResult[], check: boolean): Verdict {
  const say = (verdict: Verdict, details: readonly string[]): Verdict => {
    console.log(`${golden.name}: ${verdict}: ${details.join('; ')}`);
    return verdict;
  };
  const broken = runs.find(({ outcome }) => outcome !== 'exited');
  if (broken) return say('failed', [broken.outcome]);
  const [recording, again] = runs.map((run) => recordingOf(golden, run));
  const unsteady = golden.reproducible ? differences(recording, again) : [];
  if (unsteady.length > 0)
    return say('failed', ['two runs disagree, so it needs an "undefined:" note', ...unsteady]);
  const changes = golden.recorded ? differences(golden.recorded, recording) : [...recording.keys()];
  if (changes.length === 0) return 'unchanged';
  if (!check) save(golden, recording);
  return say(golden.recorded ? 'changed' : 'new', changes);
}

async function record(names: readonly string[], { check = false, disk, golden }: Options): Promise<number> {
  disk ??= process.env.V7_DISK;
  if (!disk) throw new V7ReferError('USAGE', 'name an installed V7 disk image with --disk or V7_DISK');
  const folder = join(golden, 'v7');
  const known = onHost(folder, () => fs.readdirSync(folder)).filter((name) => !name.startsWith('.'));
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new V7ReferError('USAGE', `${unknown}: no such case in ${folder}`);
  const asked = [...new Set(names.length > 0 ? names : known.sort())].map((name) => readCase(golden, name));
  const cases = asked.filter(({ reproducible, recorded }) => reproducible || !recorded);
  const runs = await runTwice(disk, cases);
  const verdicts = cases.map((each, index) => settle(each, runs[index], check));
  const tally = (['unchanged', 'changed', 'new', 'failed'] as const).map(
    (verdict) => `${verdicts.filter((each) => each === verdict).length} ${verdict}`,
  );
  const undefinedCases = `${asked.length - cases.length} undefined and left alone`;
  console.log(
    `${counted(asked.length, 'case')}: ${tally.join(', ')}, ${undefinedCases}${check ? '; nothing written' : ''}`,
  );
  return verdicts.some((verdict) => (check ? verdict !== 'unchanged' : verdict === 'failed')) ? 1 : 0;
}

const program = new Command('golden:record')
  .description('Run the cases of golden/v7 on real V7, and record what they print and write.')
  .argument('[case...]', 'the names of the cases; the default is all')
  .option('--check', 'write nothing; fail if any recording would change')
  .option('--disk <image>', 'an installed V7 (default: $V7_DISK)')
  .option(
    '--golden <dir>',
    'the folder that holds v7/ and inputs/',
    fileURLToPath(new URL('../golden', import.meta.url)),
  )
  .addHelpText(
    'after',
    '\nExamples:\n  npm run golden:record -- --check\n  npm run golden:record -- refer-sort',
  )
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse();

try {
  process.exitCode = await record(program.args, program.opts<Options>());
} catch (error) {
  if (!(error instanceof V7ReferError)) throw error;
  console.error(`golden:record: ${error.message}`);
  process.exitCode = error.code === 'USAGE' ? 2 : 1;
}
