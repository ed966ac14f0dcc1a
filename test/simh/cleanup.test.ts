import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { COMMAND, scratchFolder } from '../support/run.js';

const PATIENCE = { timeout: 20_000, interval: 20 };

/** Starts the built command with a stand-in for SIMH that never answers, and waits until that is running. */
async function startSilentMachine() {
  const folder = scratchFolder();
  const [temp, program, pidFile] = ['tmp', 'pdp11', 'pid'].map((name) => join(folder, name));
  fs.mkdirSync(temp);
  fs.writeFileSync(program, `#!/bin/sh\necho $$ >"$PID_FILE"\nexec sleep 100\n`, { mode: 0o755 });
  const env = { ...process.env, TMPDIR: temp, PID_FILE: pidFile };
  const child = spawn(process.execPath, [COMMAND, 'simh', program, '--pdp11', program, '--', 'ls'], {
    env,
    stdio: 'ignore',
  });
  const pid = await vi.waitUntil(() => fs.existsSync(pidFile) && Number(fs.readFileSync(pidFile)), PATIENCE);
  expect(fs.readdirSync(temp)).toHaveLength(1);
  const expectNothingLeft = () => {
    expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    expect(fs.readdirSync(temp)).toEqual([]);
  };
  return { child, expectNothingLeft };
}

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('%s ends the command, and nothing outlives it', async (signal) => {
  const { child, expectNothingLeft } = await startSilentMachine();
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expectNothingLeft();
});

test('after SIGKILL the keeper clears up', async () => {
  const { child, expectNothingLeft } = await startSilentMachine();
  child.kill('SIGKILL');
  await vi.waitFor(expectNothingLeft, PATIENCE);
});
