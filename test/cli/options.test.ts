/** The habits that every command shares. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { typedPath, useWindowsQuotes } from '../../src/base/phrases.js';
import { GROUPS, main } from '../../src/cli.js';
import { HostFiles } from '../../src/host/system.js';
import { createTape, newImage, VERSION } from '../../src/index.js';
import { Capture, inputOf } from '../../src/system/memory.js';
import { hostTree } from '../support/disk.js';
import { run } from '../support/run.js';

const REFS = '%A Ann Arden\n%T Walls\n%D 1981\n\n%A Bo Berg\n%T Doors\n%D 1982\n\n';
const DOC = 'Text\n.[\nberg\n.]\nand\n.[\narden\n.]\n';
const REFERS = ['refer', 'gnu refer', 'utroff refer'];

/** A folder with `refs`, `doc` and these files, and a way to run a line in it. */
function folder(files = {}) {
  const cwd = hostTree({ refs: REFS, doc: DOC, ...files });
  const v7 = (line, stdin) => run(Array.isArray(line) ? line : line.split(' '), { cwd, stdin });
  return { cwd, v7, read: (name) => readFileSync(join(cwd, name)) };
}

function diskWith(files) {
  const image = newImage({ drive: 'rk05' });
  for (const [path, data] of Object.entries(files)) image.writeFile(path, data);
  return image.bytes();
}

describe('global options', () => {
  test.each([
    '--image d gnu lkbib -p /in arden',
    'gnu --image d lkbib -p /in arden',
    'gnu lkbib -p /in --image=d arden',
    'utroff lookbib -p in arden --image d --cwd /',
    '--image d fs cat /in',
    'fs cat /in --image d --offset 0',
  ])('work anywhere: %s', async (line) => {
    const { v7 } = folder({ d: diskWith({ '/in': REFS }) });
    expect(await v7(line)).toMatchObject({ status: 0, stdout: expect.stringContaining('Walls'), stderr: '' });
  });

  test('end at --, as --help does', async () => {
    const { v7 } = folder({ '--strict': 'one\n', '--help': 'two\n' });
    expect((await v7('refer -- --strict --help')).stdout).toBe('one\ntwo\n');
  });

  test.each(['--help fs put', 'fs --help put', 'fs put d --mode --help', '--strict --help mkey -s refs'])(
    'include --help: %s',
    async (line) => {
      const stdout = expect.stringMatching(/^Usage: v7refer (fs put|mkey) /);
      expect(await folder().v7(line)).toMatchObject({ status: 0, stdout });
    },
  );

  test('are never dropped in silence', async () => {
    const { v7 } = folder();
    expect(await v7('mkey --strict=1 refs')).toMatchObject({ status: 2, stdout: '' });
    expect((await v7('mkey refs --partition 7')).stderr).toBe(
      'mkey: --partition has no effect without --image\n',
    );
    expect((await v7('fs ls --version')).stdout).toBe(`${VERSION}\n`);
    expect((await v7('gnu lkbib --version')).stdout).toMatch(/^lkbib .*GNU/);
  });
});

describe('flags', () => {
  test.each(REFERS)('of %s may be joined, detached, and after the operands', async (refer) => {
    const { v7 } = folder();
    const plain = await v7(`${refer} -n -e -p refs -l3,2 -sT doc`);
    expect(plain.stdout).toContain('Ard81');
    for (const line of ['doc -n -e -p refs -l3,2 -sT', '-nep refs doc -l 3,2 -s T', '-nesT -l3,2 doc -prefs'])
      expect(await v7(`${refer} ${line}`)).toEqual(plain);
  });

  test.each([
    ['mkey -s -k1 refs', 'mkey refs -sk 1'],
    ['lookbib -C1 -p refs arden doors', 'lookbib arden -p refs doors -C 1'],
    ['hunt -Ty -i arden refs', 'hunt refs -i arden -Ty'],
    ['lookall -d . walls', 'lookall walls -d .'],
    ['utroff sortbib -sT refs', 'utroff sortbib refs -sT'],
    ['gnu lkbib -n -p refs arden', 'gnu lkbib arden -np refs'],
  ])('%s is %s', async (usual, free) => {
    const { v7 } = folder({
      story: 'The walls of the town are old, and they were made of stone.\n'.repeat(6),
    });
    await v7('pubindex refs');
    const expected = await v7(usual);
    expect(expected.stdout).not.toBe('');
    expect(await v7(free)).toEqual(expected);
  });

  test.each(REFERS)('end at the first operand under --strict %s', async (refer) => {
    const { stderr } = await folder({ plain: 'Text\n' }).v7(`--strict ${refer} plain -e`);
    expect(stderr).toMatch(/Can't read -e|-e: no such file/);
  });

  test('do not take in a file that a pattern has named', async () => {
    expect((await folder({ a: 'one\n', '-e': 'two\n' }).v7('refer a -e')).stdout).toBe('one\ntwo\n');
  });

  test('that are unknown stop GNU, and are named by the others', async () => {
    const { v7 } = folder();
    expect(await v7('gnu lkbib -nz arden')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('option -z'),
    });
    expect(await v7('mkey -sz refs')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('-z is not a flag'),
    });
    expect((await v7('utroff sortbib --unicode=no refs')).status).toBe(2);
  });
});

describe('-', () => {
  test.each([
    ...REFERS.map((refer) => [`${refer} -n -p - doc`, REFS, 'Walls']),
    ['lookbib -p - arden', REFS, 'Walls'],
    ['gnu lkbib -n -p - arden', REFS, 'Walls'],
    ['mkey -', REFS, 'ann arden walls'],
    ['mkey -f -', 'refs\n', 'refs:0,31'],
    ['mkey -s -c - refs', 'ann\n', /^arden walls/],
    ['inv -nv -i - Ind', 'refs:0,31\tann\n', '1 docs'],
    ['fs cat - /in', diskWith({ '/in': REFS }), 'Walls'],
    ['--image - lookbib -p /in arden', diskWith({ '/in': REFS }), 'Walls'],
  ])('is standard input in %s', async (line, stdin, expected) => {
    expect(await folder().v7(line, stdin)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(expected),
    });
  });

  test.each([
    'pubindex -',
    'pubindex -o Ind refs -',
    'pubindex -o - refs',
    'inv -n -',
    'gnu indxbib -o Ind -',
    'gnu indxbib -o - refs',
    'utroff addbib -',
    'fs mkfs - --drive rk05',
    'fs mkdir - /new',
    'refer -p -',
  ])('is refused, and never made a file, by %s', async (line) => {
    const { cwd, v7 } = folder();
    const stdin = { fs: diskWith({}), refer: DOC }[line.split(' ')[0]] ?? 'refs:0,31\tann\n';
    expect((await v7(line, stdin)).status).toBe(2);
    expect(readdirSync(cwd)).toEqual(['doc', 'refs']);
  });
});

describe('a command in the wrong place', () => {
  test.each([
    ['sortbib refs', '`v7refer utroff sortbib`'],
    ['gnu sortbib', '`v7refer utroff sortbib`'],
    ['help lkbib', '`v7refer gnu lkbib`'],
    ['gnu pubindex', '`v7refer pubindex`'],
    ['mkfs d', '`v7refer fs mkfs`'],
  ])('%s is pointed to %s', async (line, hint) => {
    expect(await folder().v7(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(hint) });
  });

  test.each(Object.entries(GROUPS))('is looked for among all the commands of %s', async (group, names) => {
    const [, listed] = /Commands:\n(.*?)\n {2}help/s.exec((await folder().v7(`${group} --help`)).stdout);
    expect(listed.match(/(?<=^ {2})\w+/gm).sort()).toEqual(names.split(' ').sort());
  });
});

describe('index files that a pattern takes in', () => {
  test.each([
    ['pubindex', 'refs.ic'],
    ['gnu indxbib', 'refs.i'],
    ['mkey'],
    ['utroff sortbib'],
    ['utroff refer -B'],
    ['gnu refer -B'],
  ])('are passed over by %s', async (tool, made) => {
    const { cwd, v7, read } = folder();
    for (const line of ['pubindex refs', 'gnu indxbib refs']) await v7(line);
    const [alone, index] = [await v7(`${tool} refs`), made && read(made)];
    const all = await v7([...tool.split(' '), ...readdirSync(cwd).filter((name) => name.startsWith('refs'))]);
    expect(all).toEqual({
      ...alone,
      stderr: expect.stringContaining('passed over refs.i, refs.ia, refs.ib, refs.ic'),
    });
    expect(made && read(made)).toEqual(index);
  });

  test('are not confused with bibliographies of such names', async () => {
    const { v7 } = folder({ 'books.ia': REFS, 'books.i': REFS });
    expect((await v7('utroff sortbib books.ia books.i')).stdout.match(/Walls/g)).toHaveLength(2);
  });
});

test('a hint can be pasted into a shell', async () => {
  expect((await folder({ "Ann's refs": REFS }).v7(['dump', "Ann's refs"])).stderr).toContain(
    `pubindex 'Ann'\\''s refs'`,
  );
  expect(['refs', '-x', '$(x)'].map(typedPath)).toEqual(['refs', './-x', "'$(x)'"]);
  useWindowsQuotes(true);
  expect(['C:\\refs', 'my refs'].map(typedPath)).toEqual(['C:\\refs', '"my refs"']);
  useWindowsQuotes(false);
});

describe('a terminal', () => {
  const NAME = 'a\x1b[31m\x9bb';
  const STORY = 'The walls of the town are old, and they were made of stone.\n'.repeat(6);

  async function shownBy(line, isTerminal) {
    const { cwd, v7 } = folder({
      d: diskWith({ [`/${NAME}`]: REFS, [`/${NAME}2`]: STORY, '/list': `${NAME}\n` }),
      t: createTape([{ path: NAME, data: '' }]),
    });
    await v7(['--image', 'd', 'pubindex', '-o', 'Ind', NAME]);
    const screen = Object.assign(new Capture(), { isTerminal });
    const system = {
      files: new HostFiles(cwd),
      stdin: inputOf(''),
      stdout: screen,
      stderr: screen,
      env: {},
      now: () => 0,
    };
    await main(line.split(' '), system);
    return screen.text();
  }

  test.each([
    '--image d lookall -d / walls stone',
    '--image d lookbib -p Ind -Ty arden',
    '--strict --image d hunt -Fn -Ty -i arden Ind',
    '--image d mkey -f list',
    '--image d explain Ind arden',
    '--image d dump Ind --json',
    'fs ls --json d',
    'fs cat d /list',
    'tape list --json t',
  ])('is shown a name, and not driven by it: %s', async (line) => {
    const shown = await shownBy(line, true);
    expect(shown).toContain('[31m');
    expect(shown).not.toMatch(/[\x1b\x9b]/);
  });

  test('is not taken for a pipe, which gets the name as it is', async () => {
    expect(await shownBy('--image d lookall -d / walls stone', false)).toContain(`/${NAME}2\n`);
  });
});
