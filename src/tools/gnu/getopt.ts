/** Command lines as indxbib, lkbib and lookbib read them: flags may be joined, and may follow the operands. */
import { V7ReferError } from '../../base/errors.js';
import { VERSION } from '../../base/version.js';
import type { System } from '../../system/system.js';

export function usageError(cause: string): V7ReferError {
  return new V7ReferError('USAGE', `${cause} (see --help)`);
}

export function printVersion(tool: string, { stdout }: System): number {
  stdout.write(`${tool} (v7refer, GNU dialect) version ${VERSION}\n`);
  return 0;
}

export class CommandLine {
  readonly operands: string[] = [];
  private readonly given = new Map<string, string[]>();

  /** `switches` and `valued` are the letters of the flags without and with a value. All tools take -v. */
  constructor(args: readonly string[], switches: string, valued: string) {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i] === '--version' ? '-v' : args[i];
      if (arg === '--') {
        for (i++; i < args.length; i++) this.operands.push(args[i]);
      } else if (arg.startsWith('--')) throw usageError(`unknown option ${arg}`);
      else if (arg === '-' || !arg.startsWith('-')) this.operands.push(arg);
      else {
        for (let at = 1; at < arg.length; at++) {
          const flag = arg[at];
          if (!`v${switches}${valued}`.includes(flag)) throw usageError(`unknown option -${flag}`);
          const value = valued.includes(flag) ? arg.slice(at + 1) || args[++i] : '';
          if (value === undefined) throw usageError(`-${flag} needs a value`);
          this.given.set(flag, [...this.all(flag), value]);
          if (valued.includes(flag)) break;
        }
      }
    }
  }

  has(flag: string): boolean {
    return this.given.has(flag);
  }

  all(flag: string): readonly string[] {
    return this.given.get(flag) ?? [];
  }

  last(flag: string): string | undefined {
    return this.all(flag).at(-1);
  }

  number(flag: string, fallback: number, least: number, most = 2 ** 30): number {
    const value = this.last(flag) ?? String(fallback);
    if (/^\d+$/.test(value) && Number(value) >= least && Number(value) <= most) return Number(value);
    throw usageError(`-${flag} needs a number from ${least} to ${most}, not '${value}'`);
  }
}
