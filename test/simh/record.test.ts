import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/run.js';
import { describeOnV7 } from '../support/v7.js';

/** A golden folder with copies of some cases. */
function goldenWith(...names) {
  const golden = scratchFolder();
  for (const path of ['inputs', ...names.map((name) => `v7/${name}`)]) {
    fs.cpSync(join(ROOT, 'golden', path), join(golden, path), { recursive: true });
  }
  const script = ['--import', 'tsx', 'scripts/record-golden.ts', '--golden', golden];
  return {
    at: (path) => join(golden, 'v7', path),
    record: (...args) => spawnSync(process.execPath, [...script, ...args], { cwd: ROOT, encoding: 'utf8' }),
  };
}

const contents = (folder) =>
  fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'hex')]);
const recorded = (name) => contents(join(ROOT, 'golden/v7', name, 'out'));

test('an unknown case is a usage error', () => {
  const result = goldenWith('inv-h7').record('--disk', 'disk', 'inv-h8');
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('inv-h8: no such case') });
});

describeOnV7('golden:record', () => {
  test('changes no case, whether reproducible, varying or undefined', () => {
    const names = ['inv-h7', 'hunt-stale', 'refer-unindexed', 'refer-two-lists', 'inv-pipe'];
    const { at, record } = goldenWith(...names);
    const result = record();
    expect(result.stdout).toContain('3 unchanged, 0 changed, 0 new, 0 failed, 1 varying, 1 undefined');
    expect(result.status).toBe(0);
    for (const name of names) expect(contents(at(`${name}/out`))).toEqual(recorded(name));
  });

  test('records a new case and mends a wrong one, unless it is only to check', () => {
    const { at, record } = goldenWith('inv-h7', 'hunt-basic');
    fs.rmSync(at('inv-h7/out'), { recursive: true });
    fs.writeFileSync(at('hunt-basic/out/stdout'), 'wrong');
    const checked = record('--check');
    expect(checked).toMatchObject({ status: 1, stdout: expect.stringContaining('stdout differs at byte 0') });
    expect(fs.existsSync(at('inv-h7/out'))).toBe(false);
    expect(fs.readFileSync(at('hunt-basic/out/stdout'), 'utf8')).toBe('wrong');
    expect(record().status).toBe(0);
    for (const name of ['inv-h7', 'hunt-basic']) expect(contents(at(`${name}/out`))).toEqual(recorded(name));
  });

  test('refuses a new case whose output varies', () => {
    const { at, record } = goldenWith();
    fs.mkdirSync(at('pid'), { recursive: true });
    fs.writeFileSync(at('pid/cmd'), 'echo $$\n');
    expect(record()).toMatchObject({ status: 1, stdout: expect.stringContaining('its runs disagree') });
    expect(fs.readdirSync(at('pid'))).toEqual(['cmd']);
  });
});
