import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createTape } from '../../src/index.js';
import { run, scratchFolder } from '../support/run.js';
import { describeOnV7, onV7 } from '../support/v7.js';

const bytes = (size) => Buffer.from(Array.from({ length: size }, (_, index) => (index * 7 + size) % 256));

describeOnV7('tapes and real V7', () => {
  test('V7 extracts ours', async () => {
    const files = {
      ...Object.fromEntries(
        [0, 1, 511, 512, 513, 10_240, 70_000].map((size) => [`size/${size}`, bytes(size)]),
      ),
      'fourteen-bytes': bytes(14),
      'a b/Gödel#@': bytes(3),
      [`${'123456789/'.repeat(9)}1234567`]: bytes(97),
    };
    const path = join(scratchFolder(), 'in.tap');
    const entries = [
      ...Object.entries(files).map(([path, data]) => ({ path, data })),
      { path: '/usr/new/run', data: 'echo ran', mode: 0o751, mtime: 284_860_800 },
      { path: '/usr/new/same', data: '', linkTo: '/usr/new/run' },
    ];
    fs.writeFileSync(path, createTape(entries));
    const script = 'tar xbf 20 /dev/rmt0; /usr/new/same; ls -l /usr/new/run';
    const result = await onV7(script, { tapes: [{ path }] });
    expect(result).toMatchObject({ status: 0, stderr: '', console: '' });
    expect(result.stdout).toMatch(/^ran\n-rwxr-x--x 2 root +8 Jan 10 .* \/usr\/new\/run\n$/);
    expect(result.files).toEqual(files);
  });

  test("we extract V7's, at any blocking and from several files", async () => {
    const cwd = scratchFolder();
    const files = { 'd/big': bytes(30_000), 'd/é': bytes(1), one: bytes(700), last: bytes(0) };
    const script = `ln d/big d/same; chmod 700 one
      tar cbf 20 /dev/nrmt0 d; tar cbf 1 /dev/nrmt0 one; tar cbf 7 /dev/nrmt0 last`;
    expect((await onV7(script, { files, tapes: [{ saveAs: join(cwd, 'out.tap') }] })).stderr).toBe('');
    expect(await run(['tape', 'extract', 'out.tap', '-C', 'got'], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
    for (const [path, data] of Object.entries(files))
      expect(fs.readFileSync(join(cwd, 'got', path))).toEqual(data);
    expect(fs.statSync(join(cwd, 'got/d/same'))).toMatchObject({ nlink: 2, size: 30_000 });
    expect(fs.statSync(join(cwd, 'got/one')).mode).toBe(0o100700);
  });
});
