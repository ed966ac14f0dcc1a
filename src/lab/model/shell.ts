/** Runs command lines with the tools' own argument parsers, on any files. */
import { toByteString } from '../../base/bytes.js';
import { hasCode, V7ReferError } from '../../base/errors.js';
import { guessText } from '../../records/encoding.js';
import { Capture, inputOf, memorySystem } from '../../system/memory.js';
import type { Mode } from '../../system/run.js';
import type { Files, System } from '../../system/system.js';
import { gnuRefer } from '../../tools/gnu/refer.js';
import { utroffReferCommand } from '../../tools/utroff/refer.js';
import { invCommand } from '../../tools/v7/inv.js';
import { lookbibCommand } from '../../tools/v7/lookbib.js';
import { mkeyCommand } from '../../tools/v7/mkey.js';
import { pubindexCommand } from '../../tools/v7/pubindex.js';
import { referCommand } from '../../tools/v7/refer.js';
import { messageOf } from './outcome.js';

function noPrograms(): never {
  throw new V7ReferError('USAGE', '-r runs a program, which a browser cannot do');
}

const TOOLS = {
  mkey: mkeyCommand,
  inv: invCommand,
  pubindex: pubindexCommand,
  refer: referCommand,
  lookbib: (system, args, mode) => lookbibCommand(system, args, mode, noPrograms),
  'gnu refer': (system, args, mode) => gnuRefer(args, system, mode),
  'utroff refer': utroffReferCommand,
} satisfies Record<string, (system: System, args: readonly string[], mode: Mode) => number>;

export type ToolName = keyof typeof TOOLS;
export type CommandLine = readonly [ToolName, ...string[]];

export interface Transcript {
  readonly stdout: string;
  readonly stderr: string;
  readonly status: number;
}

/** The lab's clock stands still, so that no index is ever older than its data. */
const now = (): number => 0;

export function systemWith(
  files: Readonly<Record<string, Uint8Array | string>>,
): ReturnType<typeof memorySystem> {
  return memorySystem({ files, now });
}

/** Runs commands with each one's output as the next one's input. The status is the last one's. */
export function runPipeline(
  files: Files,
  commands: readonly CommandLine[],
  mode: Mode,
  input = '',
): Transcript {
  const stderr = new Capture();
  let [piped, status]: [Buffer, number] = [Buffer.from(input), 0];
  for (const [name, ...args] of commands) {
    const stdout = new Capture();
    try {
      status = TOOLS[name]({ files, stdin: inputOf(piped), stdout, stderr, env: {}, now }, args, mode);
    } catch (error) {
      stderr.write(`${name}: ${messageOf(error)}\n`);
      status = hasCode(error, 'USAGE') ? 2 : 1;
    }
    piped = stdout.bytes();
  }
  return { stdout: guessText(toByteString(piped)), stderr: stderr.text(), status };
}

export function wordsIn(line: string): string[] {
  return line.match(/\S+/g) ?? [];
}
