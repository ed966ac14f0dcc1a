import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { main } from '../../src/cli.js';
import { HostFiles } from '../../src/host/system.js';
import { Capture, inputOf } from '../../src/system/memory.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const COMMAND = join(ROOT, 'dist/v7refer.cjs');

/** A host folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'v7refer-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command line in this process, on `files` (in memory) or in the host folder `cwd`. */
export async function run(args, { files, cwd, stdin = '', env = {}, now = () => Date.now() / 1000 } = {}) {
  const [stdout, stderr] = [new Capture(), new Capture()];
  const system = { files: files ?? new HostFiles(cwd), stdin: inputOf(stdin), stdout, stderr, env, now };
  const status = await main(args, system);
  return { status, stdout: stdout.text(), stderr: stderr.text(), bytes: stdout.bytes() };
}

/** Runs the built command in a process of its own. */
export function runBuilt(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    ...options,
  });
}
