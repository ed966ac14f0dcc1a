import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run, scratchFolder } from '../support/run.js';
import { archiveOf } from './support.js';

function workshop(files = {}) {
  const cwd = scratchFolder();
  const at = (path) => join(cwd, path);
  for (const [path, data] of Object.entries(files)) {
    fs.mkdirSync(dirname(at(path)), { recursive: true });
    fs.writeFileSync(at(path), data);
  }
  const tape = (...args) => run(['tape', ...args], { cwd });
  return { at, tape, text: (path) => fs.readFileSync(at(path), 'utf8') };
}

describe('create and list', () => {
  test('a tree keeps its modes, times and hard links', async () => {
    const { at, tape, text } = workshop({ 'src/a': 'one', 'src/sub/b c': 'two' });
    fs.chmodSync(at('src/a'), 0o700);
    fs.chmodSync(at('src/sub/b c'), 0o600);
    fs.linkSync(at('src/a'), at('src/same'));
    const made = await tape('create', 't.tap', '-C', 'src', '--mtime', '1979-01-10', '.');
    expect(made).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('3 files') });
    expect((await tape('list', '-l', 't.tap')).stdout).toBe(
      '-rwx------   0/0        3 1979-01-10 00:00 a\n' +
        'hrwx------   0/0        0 1979-01-10 00:00 same link to a\n' +
        '-rw-------   0/0        3 1979-01-10 00:00 sub/b c\n',
    );
    expect((await tape('extract', 't.tap', '-C', 'got')).status).toBe(0);
    expect(text('got/sub/b c')).toBe('two');
    expect(fs.statSync(at('got/same'))).toMatchObject({
      nlink: 2,
      mode: 0o100700,
      mtimeMs: Date.UTC(1979, 0, 10),
    });
  });

  test('a forgotten tape name costs no file', async () => {
    const { tape, text } = workshop({ refs: '%A Lesk\n', more: 'x' });
    expect(await tape('create', 'refs', 'more')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('not a tape'),
    });
    expect(text('refs')).toBe('%A Lesk\n');
    expect((await tape('create', '--force', 'refs', 'more')).status).toBe(0);
  });

  test('a name too long for V7 writes no tape', async () => {
    const { at, tape } = workshop({ 'bibliography.refer': '' });
    expect((await tape('create', 't.tap', 'bibliography.refer')).stderr).toContain('14 bytes');
    expect(fs.existsSync(at('t.tap'))).toBe(false);
  });

  test('the tape itself, loops and empty folders are left out, each with a word', async () => {
    const { at, tape } = workshop({ a: '', 't.tap': '' });
    fs.symlinkSync('.', at('loop'));
    fs.mkdirSync(at('empty'));
    expect((await tape('create', 't.tap', '.')).stderr.match(/left out/g)).toHaveLength(3);
    expect((await tape('list', 't.tap')).stdout).toBe('a\n');
  });

  test('names lose a leading ../, and must still differ', async () => {
    const { tape } = workshop({ a: '1', 'in/a': '2' });
    expect((await tape('create', 't.tap', '-C', 'in', '../a')).stderr).toContain('leading ../');
    expect((await tape('create', 't.tap', '-C', 'in', '../a', 'a')).stderr).toContain('already called a');
  });

  test('names select, and one that is missing fails', async () => {
    const { tape } = workshop({
      't.gz': gzipSync(archiveOf([{ path: './d/a', data: 'xy' }, { path: 'dd' }])),
    });
    const listed = await tape('list', '--json', 't.gz', 'd/', 'absent');
    expect(JSON.parse(listed.stdout)).toEqual([
      { path: './d/a', kind: 'file', size: 2, mode: 0o644, uid: 0, gid: 0, mtime: 0 },
    ]);
    expect(listed).toMatchObject({ status: 1, stderr: 'tape list: absent: not on t.gz\n' });
  });

  test('control characters in a name are shown, not obeyed', async () => {
    const { tape } = workshop({ t: archiveOf([{ path: 'a\x1b[2J\nb' }]) });
    expect((await tape('list', 't')).stdout).toBe('a\\033[2J\\012b\n');
  });
});

describe('extract', () => {
  test('a link alone gets the contents of its file', async () => {
    const { at, tape, text } = workshop({
      t: archiveOf([
        { path: 'a', data: 'x' },
        { path: 'b', type: '1', target: 'a' },
      ]),
    });
    expect((await tape('extract', 't', 'b', '-C', 'got')).status).toBe(0);
    expect([fs.readdirSync(at('got')), text('got/b')]).toEqual([['b'], 'x']);
  });

  test('what precedes damage is extracted, and no part of a file is', async () => {
    const archive = archiveOf([
      { path: 'a', data: 'x', mode: 0o4700 },
      { path: 'b', data: 'y'.repeat(900) },
    ]);
    const { at, tape } = workshop({ t: archive.subarray(0, 2000) });
    expect(await tape('extract', 't', '-C', 'got')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('b has 900'),
    });
    expect(fs.readdirSync(at('got'))).toEqual(['a']);
    expect(fs.statSync(at('got/a')).mode).toBe(0o100700);
  });

  /** A destination that already holds three ways out. */
  function withWaysOut() {
    const shop = workshop({ 'outside/kept': 'kept', 'got/plain': '' });
    fs.symlinkSync('../outside', shop.at('got/door'));
    fs.symlinkSync('../outside/kept', shop.at('got/soft'));
    fs.linkSync(shop.at('outside/kept'), shop.at('got/hard'));
    const extract = async (entries) => {
      fs.writeFileSync(shop.at('t'), archiveOf(entries));
      const result = await shop.tape('extract', 't', '-C', 'got');
      expect(fs.readdirSync(shop.at('.')).sort()).toEqual(['got', 'outside', 't']);
      expect([fs.readdirSync(shop.at('outside')), shop.text('outside/kept')]).toEqual([['kept'], 'kept']);
      return result;
    };
    return { ...shop, extract };
  }

  test.each([
    [{ path: '../outside/new' }, 'could lead out'],
    [{ path: 'door/new' }, 'door is a symbolic link'],
    [{ path: 'door/new/', type: '5' }, 'door is a symbolic link'],
    [{ path: 'new', type: '2', target: '../outside' }, 'not an ordinary file'],
    [{ path: 'new', type: '1', target: '../outside/kept' }, 'not before it'],
  ])('%j is refused, and the rest extracted', async (entry, message) => {
    const { extract, text } = withWaysOut();
    const result = await extract([entry, { path: 'after', data: 'yes' }]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(text('got/after')).toBe('yes');
  });

  test.each(['soft', 'hard', '/absolute'])('%s is written inside', async (path) => {
    const { extract, text } = withWaysOut();
    expect((await extract([{ path, data: 'new' }])).status).toBe(0);
    expect(text(`got/${path}`)).toBe('new');
  });

  test('no mixture of names and links gets out', async () => {
    const name = fc.constantFrom('..', '.', '', 'door', 'soft', 'hard', 'outside', 'kept', 'a');
    const path = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));
    const entry = fc.record({ path, target: path, type: fc.constantFrom('', '1', '2', '5') });
    const property = fc.asyncProperty(fc.array(entry, { minLength: 1, maxLength: 8 }), async (entries) => {
      await withWaysOut().extract(entries.map((each) => ({ ...each, data: each.type ? '' : 'new' })));
    });
    await fc.assert(property, { seed: 11, numRuns: 150 });
  });
});
