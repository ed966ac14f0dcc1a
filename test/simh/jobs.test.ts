import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { runOnV7 } from '../../src/index.js';
import { ROOT, scratchFolder } from '../support/run.js';
import { describeOnV7, onV7, V7_DISK } from '../support/v7.js';

const SAMPLER = join(ROOT, 'images/sampler.rk05.gz');
const brief = ({ outcome, status, stdout }) => [outcome, status, stdout.toString()];

test.each([
  [{ files: { '../a': '' } }, {}, '".."'],
  [{ files: { '/a': '' } }, {}, 'relative paths'],
  [{ timeoutSeconds: 0 }, {}, 'a time limit'],
  [{}, { date: '7906011200; ls' }, 'yymmddhhmm'],
  [{}, { kernel: 'unix\rls' }, "a kernel's name"],
  [{}, { saveAs: SAMPLER }, 'save under another name'],
  [{}, { disks: Array(5).fill({ path: 'a' }) }, 'room for 4'],
])('%j %j is refused before anything starts', async (job, options, message) => {
  await expect(runOnV7(SAMPLER, [{ script: '', ...job }], options)).rejects.toThrow(message);
});

describeOnV7('jobs on real V7', () => {
  test('each gets its own files and status, wherever its archive ends in a record', async () => {
    const sizes = Array.from({ length: 42 }, (_, index) => index * 512);
    const jobs = sizes.map((size, index) => ({
      script: `ls; cat f; exit ${index}`,
      files: { f: 'x'.repeat(size) },
    }));
    const results = await runOnV7(V7_DISK, jobs);
    expect(results.map(brief)).toEqual(
      sizes.map((size, index) => ['exited', index, `f\n${'x'.repeat(size)}`]),
    );
    expect(results.map((result) => result.console).join('')).toBe('');
  });

  test('all bytes pass, and only new or changed files come back', async () => {
    const stdin = Buffer.from([...Array(256).keys()]);
    const files = { same: 'a', grows: 'a', run: 'echo b >>grows; mkdir d; echo c >d/new; chmod 700 d/new' };
    const result = await onV7('cat; run; absent', { stdin, files, modes: { run: 0o755 } });
    expect(result).toMatchObject({ status: 1, bytes: stdin, stderr: 'sh: absent: not found\n' });
    expect(result.files).toEqual({ grows: Buffer.from('ab\n'), 'd/new': Buffer.from('c\n') });
    expect(result.modes['d/new']).toBe(0o700);
  });

  test('a job that is late or brings V7 down costs no other', async () => {
    const results = await runOnV7(V7_DISK, [
      { script: 'echo kept >/tmp/note; sleep 500 &' },
      { script: 'echo so far; while :; do :; done', timeoutSeconds: 1 },
      { script: 'cat /tmp/note' },
      { script: 'kill -9 0' },
      { script: "trap '' 16; sleep 500", timeoutSeconds: 1 },
      { script: 'echo last' },
    ]);
    expect(results.map(brief)).toEqual([
      ['exited', 0, ''],
      ['timed-out', undefined, 'so far\n'],
      ['exited', 0, 'kept\n'],
      ['crashed', undefined, ''],
      ['timed-out', undefined, ''],
      ['exited', 0, 'last\n'],
    ]);
  });

  test('the clock and the times of files are set only when asked', async () => {
    const script = 'date; ls -l f';
    const plain = await onV7(script, { files: { f: '' } });
    const [, today] = /^... (... ..)/.exec(plain.stdout);
    expect(plain.stdout).toMatch(new RegExp(` ${today} .* f\n$`));
    const set = await onV7(script, { files: { f: '' }, date: '8303041200', mtime: 284_860_800 });
    expect(set.stdout).toMatch(/^Fri Mar {2}4 12:00.* 1983\n.* Jan 10 {2}1979 f\n$/);
  });

  test('extra disks mount, and come back as V7 left them', async () => {
    const saveAs = join(scratchFolder(), 'written.dsk');
    const write = 'mkdir /m; /etc/mount /dev/disk2 /m; echo from V7 >/m/new';
    await onV7(write, { disks: [{ path: SAMPLER }, { path: SAMPLER, saveAs }] });
    expect(fs.statSync(saveAs).size).toBeGreaterThanOrEqual(gunzipSync(fs.readFileSync(SAMPLER)).length);
    const read = 'icheck /dev/rdisk1; mkdir /m; /etc/mount /dev/disk1 /m; cat /m/new';
    expect((await onV7(read, { disks: [{ path: saveAs }] })).stdout).toMatch(/missing +0\nfrom V7\n$/);
  });

  test('the system disk is saved clean, and the original is not touched', async () => {
    const before = fs.statSync(V7_DISK).mtimeMs;
    const saveAs = join(scratchFolder(), 'kept.dsk');
    await onV7('echo hello >/usr/note', { saveAs });
    expect(fs.statSync(V7_DISK).mtimeMs).toBe(before);
    const script = `icheck /dev/rdisk1 /dev/rdisk1usr | grep missing; mkdir /m /u
      /etc/mount /dev/disk1 /m; /etc/mount /dev/disk1usr /u; cat /u/note; ls /m /u | grep v7refer`;
    const result = await onV7(script, { disks: [{ path: saveAs, partitioned: true }], timeoutSeconds: 100 });
    expect(result.stdout).toMatch(/^(missing +0\n){2}hello\n$/);
    expect((await onV7('cat /usr/note', { disk: saveAs })).stdout).toBe('hello\n');
  });
});
