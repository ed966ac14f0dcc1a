/** Indexes that the originals wrote, which are not ours to distribute. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { memorySystem } from '../../src/index.js';
import { input } from '../support/golden.js';
import { ROOT, run, scratchFolder } from '../support/run.js';

/** A folder for each system, below one copy of their data and of Berkeley's eign. docs/verify.md names the sources. */
const INDEXES = process.env.V7REFER_INDEXES ?? join(ROOT, '../shared/indexes');
const PARTS = ['Ind.ia', 'Ind.ib', 'Ind.ic'];

describe.skipIf(!existsSync(INDEXES)).each([
  ['pdp11-2.11bsd', 'pdp11', 'a PDP-11'],
  ['vax-ultrix2', 'vax', 'a VAX'],
  ['m68k-sunos3.4', 'm68k', 'a 68000'],
  ['ultrix4.2', 'mips', 'a MIPS'],
])('the index that %s shipped', (system, machine, title) => {
  const read = (from, names) => names.map((name) => [name, readFileSync(join(INDEXES, from, name))]);
  const copy = () =>
    memorySystem({
      files: Object.fromEntries([...read(system, PARTS), ...read('.', ['Rbstjissue', 'Rv7man', 'eign'])]),
      now: () => 1,
    }).files;

  test('is verified with no flag, beside its data or below it', async () => {
    const verdict = `as ${title} would build it: byte for byte, from 2 files, with Berkeley's stop list`;
    expect(await run(['verify', 'Ind'], { files: copy() })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(verdict),
    });
    expect((await run(['verify', join(INDEXES, system, 'Ind')], { cwd: scratchFolder() })).stdout).toContain(
      verdict,
    );
  });

  test.each([
    ['-c', 'eign'],
    ['--stop-list', 'berkeley'],
  ])('is rebuilt with --machine and %s', async (...list) => {
    const files = copy();
    await run(['pubindex', '--machine', machine, ...list, '-o', 'New', 'Rbstjissue', 'Rv7man'], { files });
    for (const part of PARTS)
      expect(files.readFile(part.replace('Ind', 'New'))).toEqual(files.readFile(part));
  });

  test('leads hunt to every record by its own keys', async () => {
    const files = copy();
    const lines = (await run(['mkey', '-c', 'eign', 'Rbstjissue', 'Rv7man'], { files })).stdout.match(/.+/g);
    const stdin = lines.map((line) => `${line.split('\t')[1]}\n`).join('');
    const { stdout, stderr } = await run(['hunt', '-Fn', '-Ty', 'Ind'], { files, stdin });
    expect([new Set(stdout.match(/.+/g)), stderr]).toEqual([
      new Set(lines.map((line) => line.split('\t')[0])),
      '',
    ]);
  });
});

describe.each([
  ['utroff', process.env.UTROFF_BIN],
  ['heirloom', process.env.HEIRLOOM_BIN],
])('the mkey and inv of %s', (machine, bin) => {
  test.skipIf(!bin).each([1, 256, 9973])('write what we write, in %d slots', async (slots) => {
    const cwd = scratchFolder();
    const names = ['medium', 'modern', 'utf8', 'long-record'];
    for (const name of names) writeFileSync(join(cwd, name), input(name));
    const options = { cwd, env: { PATH: process.env.PATH, LC_ALL: 'C' }, maxBuffer: 1 << 26 };
    const keys = spawnSync(join(bin, 'mkey'), names, options).stdout;
    expect(spawnSync(join(bin, 'inv'), ['-n', `-h${slots}`, 'Ind'], { ...options, input: keys }).status).toBe(
      0,
    );
    expect((await run(['--strict', 'mkey', '--machine', machine, ...names], { cwd })).bytes).toEqual(keys);
    const { passed, machines } = JSON.parse((await run(['verify', '--json', 'Ind'], { cwd })).stdout);
    expect([passed, machines[0]]).toEqual([true, machine]);
  });
});
