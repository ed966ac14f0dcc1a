/** groff's own programs, which are the reference for the GNU dialect. */
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const version = spawnSync('refer', ['-v'], { encoding: 'utf8' }).stdout ?? '';
export const hasGnu = version.startsWith('GNU refer (groff) version 1.22.4');
if (!hasGnu)
  console.warn("Skipping the comparisons with GNU refer: they need Debian's groff 1.22.4 on PATH.");

export function runGnu(
  tool: string,
  args: readonly string[],
  cwd: string,
  stdin: string | Buffer = '',
  env = {},
) {
  const options = {
    cwd,
    input: stdin,
    env: { PATH: process.env.PATH, LC_ALL: 'C', ...env },
    maxBuffer: 1 << 28,
  };
  const { status, stdout, stderr } = spawnSync(tool, args, { ...options, timeout: 60_000 });
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}

export function writeFiles(folder: string, files: Record<string, string | Buffer>): void {
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), data);
  }
}
