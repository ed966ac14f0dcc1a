import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, run, scratchFolder } from '../support/run.js';
import { describeOnV7, V7_DISK } from '../support/v7.js';

const GOLDEN = join(ROOT, 'golden');
const failure = (message, status = 1) => ({ status, stdout: '', stderr: expect.stringContaining(message) });

test('a missing simulator is named, with the way to get one', async () => {
  const env = { V7REFER_PDP11: 'no-such-pdp11' };
  const result = await run(['simh', 'disk', '--', 'ls'], { env });
  expect(result).toMatchObject(failure('no-such-pdp11: not found on PATH. Install SIMH'));
});

test.each([
  ['an empty file', Buffer.alloc(0), 'the file is empty'],
  ['a damaged gzip file', gzipSync(Buffer.alloc(9999, 'ab')).subarray(0, 30), 'damaged gzip file'],
])('%s is refused as a disk', async (_, data, message) => {
  const cwd = scratchFolder();
  fs.writeFileSync(join(cwd, 'disk'), data);
  const result = await run(['simh', 'disk', '--pdp11', process.execPath, '--', 'ls'], { cwd });
  expect(result).toMatchObject(failure(message));
});

test('a flag of the command without -- gets a hint', async () => {
  expect(await run(['simh', 'disk', 'ls', '-l'])).toMatchObject(failure('put -- before', 2));
});

describeOnV7('simh on real V7', () => {
  const simh = (args, options) => run(['simh', V7_DISK, ...args], options);

  test('lookbib finds the papers of the distribution', async () => {
    expect((await simh(['--', 'lookbib', 'kernighan', 'cherry'])).stdout).toContain('%A L. L. Cherry');
  });

  test('a script builds an index from a file passed in', async () => {
    const cwd = scratchFolder();
    const args = [
      '--in',
      join(GOLDEN, 'inputs/papers'),
      '--out',
      'got',
      '--',
      'mkey papers | inv -n -h7 Ind',
    ];
    expect(await simh(args, { cwd })).toMatchObject({ status: 0, stderr: '' });
    expect(fs.readdirSync(join(cwd, 'got')).sort()).toEqual(['Ind.ia', 'Ind.ib', 'Ind.ic']);
    expect(fs.readFileSync(join(cwd, 'got/Ind.ib'))).toEqual(
      fs.readFileSync(join(GOLDEN, 'v7/inv-h7/out/Ind.ib')),
    );
  });

  test('arguments stay text', async () => {
    const words = ["it's", '$HOME', '`date`', 'a^b', '*', '#@', 'x;y\nz', '\\'];
    expect((await simh(['--', 'echo', ...words])).stdout).toBe(`${words.join(' ')}\n`);
  });

  test('standard input, standard error and the status pass through', async () => {
    const result = await simh(['--', 'cat; echo oops >&2; exit 7'], { stdin: 'in\0\xff' });
    expect(result).toMatchObject({ stdout: 'in\0\xff', stderr: 'oops\n', status: 7 });
  });

  test('a late command gives its output so far, and status 124', async () => {
    const result = await simh(['--timeout', '1', '--', 'echo begun; sleep 500']);
    expect(result).toMatchObject({ ...failure('timed out after 1 second', 124), stdout: 'begun\n' });
  });

  test('what does not boot says why', async () => {
    const sampler = join(ROOT, 'images/sampler.rk05.gz');
    expect(await run(['simh', sampler, '--', 'ls'])).toMatchObject(failure('no V7 boot block'));
    expect(await simh(['--kernel', 'vmunix', '--', 'ls'])).toMatchObject(failure('vmunix not found'));
  });
});
