import { describe, expect, test } from 'vitest';
import { seeded } from '../../bench/generate.js';
import { memorySystem } from '../../src/index.js';
import { slotOn } from '../../src/index/lesk/hash.js';
import { machineNamed, MACHINES } from '../../src/index/lesk/machines.js';
import { digest } from '../support/disk.js';
import { input } from '../support/golden.js';
import { run } from '../support/run.js';

const NAMES = MACHINES.map(({ name }) => name);
const PARTS = ['Ind.ia', 'Ind.ib', 'Ind.ic'];
const OVERWRITE = /again|remake|rebuild|pubindex|indxbib| -n\b/;
const DATA = { papers: input('papers'), modern: input('modern'), more: input('more'), essay: input('essay') };

/** A folder in memory, and a way to run commands in it. */
function folder(contents = DATA) {
  const { files } = memorySystem({ files: contents, now: () => 1 });
  const sh = (line, stdin) => run(line.split(/ +/), { files, stdin });
  return {
    sh,
    json: async (line) => JSON.parse((await sh(`${line} --json`)).stdout),
    put: (path, data) => files.replace([{ path, data }]),
    bytes: (parts = PARTS) => Buffer.concat(parts.map((part) => files.readFile(part))),
  };
}

async function indexed(flags, contents) {
  const place = folder(contents);
  expect((await place.sh(`pubindex ${flags} -o Ind papers more`)).status).toBe(0);
  return place;
}

const marks = ({ checks }) => checks.map(({ passed, unknown }) => (passed ? 'yes' : unknown ? '?' : 'NO'));

test('famili goes to the slot that it has in each original’s index', () => {
  const slots = { pdp11: 122, vax: 620, m68k: 716, mips: 507, utroff: 771, 'utroff-O0': 507, heirloom: 798 };
  for (const [name, slot] of Object.entries(slots))
    expect(slotOn(machineNamed(name), 'famili', 997)).toBe(slot);
});

// The SHA-256 of the three files that the originals' `mkey papers modern | inv -n -h997` wrote: docs/verify.md has the builds.
test.each([
  ['utroff', '04dcaddd61488590e88a3dcae3f4fdfc85b774966b972a5f4fc1f67db9a205d6'],
  ['utroff-O0', '80959ae6c06372fe50788704dbb70dae8995c3bff977c0bf52086fd0fc1815cb'],
  ['heirloom', 'b2df1e84eaa44f26b2ff8167060561fceae8d244da646bde8a550d648fd67d95'],
])('--machine %s writes what the original wrote', async (name, expected) => {
  const { sh, bytes } = folder();
  await sh(`pubindex --machine ${name} -o Ind papers modern`);
  expect(digest(bytes())).toBe(expected);
});

describe.each(NAMES)('%s', (name) => {
  test('pubindex, the pipeline, --strict and appending build one index', async () => {
    const { sh, bytes } = await indexed(`--machine ${name}`);
    const whole = bytes();
    const keys = async (files) => (await sh(`mkey --machine ${name} ${files}`)).bytes;
    await sh(`--strict inv -n -h997 --machine=${name} Ind`, await keys('papers more'));
    expect(bytes()).toEqual(whole);
    await sh(`inv -n -h997 Ind --machine ${name}`, await keys('papers'));
    await sh('inv Ind', await keys('more'));
    expect(bytes()).toEqual(whole);
  });

  test.each(['v7', 'berkeley', 'none'])('it is recognised, and so is the stop list %s', async (list) => {
    const { json } = await indexed(`--machine ${name} --stop-list ${list}`);
    const stopList = name === 'pdp11' && list === 'v7' ? 'installed' : list;
    const verdict = await json('verify Ind');
    expect(verdict).toMatchObject({ passed: true, machines: [name], stopList });
    expect(verdict.checks.some(({ name }) => name === 'V7 can use it')).toBe(name === 'pdp11');
    expect(await json('dump Ind')).toMatchObject({ machines: [name], stopList, problems: [] });
    const explained = await json('explain Ind the mathematical theory');
    expect(explained).toMatchObject({ machine: name, stopList, matchCount: 1, notes: [] });
    expect(explained.keys.map(({ key }) => key).includes('the')).toBe(list !== 'berkeley');
    expect(explained.matches[0].indexed).toBe(true);
  });

  test('every search answers as it does from V7’s index, and says nothing more', async () => {
    const [ours, v7s] = [await indexed(`--machine ${name} --stop-list berkeley`), await indexed('')];
    for (const line of ['hunt -Ty -i theory Ind', 'lookbib -p Ind the theory', 'refer -p Ind essay']) {
      const answer = await ours.sh(line);
      expect(answer).toEqual(await v7s.sh(line));
      expect(answer.stdout).not.toBe('');
    }
    expect((await ours.sh('lookbib -g -p Ind the mathematical theory')).stdout).toContain('Weaver');
  });

  test('dump accounts for every byte', async () => {
    const { json, bytes } = await indexed(`--machine ${name} -h31`);
    const fields = (await json('dump --all Ind')).sections.flatMap(({ fields }) => fields);
    expect(fields.reduce((sum, { length }) => sum + length, 0)).toBe(bytes().length);
    expect(fields.filter(({ name, meaning }) => name === 'stray' || /\bno\b/.test(meaning))).toEqual([]);
  });

  test('a mutated index ends in a result or an error, and nobody is told to overwrite it', async () => {
    const random = seeded(NAMES.indexOf(name) + 1);
    const below = (limit) => Math.floor(random() * limit);
    const { sh, put, bytes } = await indexed(`--machine ${name} -h7`);
    const sound = PARTS.map((part) => bytes([part]));
    const lines = [
      'hunt -C1 -i theory Ind',
      'refer -p Ind essay',
      'explain Ind theory',
      'dump --all Ind',
      'verify Ind',
      'inv Ind',
    ];
    for (let round = 0; round < 60; round++) {
      PARTS.forEach((part, at) => put(part, sound[at]));
      const at = below(2);
      const changed = Buffer.from(sound[at]).subarray(0, below(3) ? undefined : below(sound[at].length));
      for (let count = below(4); count > 0; count--)
        changed[below(changed.length)] = [0, 0x7f, 0xff][below(3)];
      put(PARTS[at], changed);
      // Any failure but a V7ReferError would be thrown from here.
      const { stderr } = await sh(lines[round % lines.length]);
      expect(stderr).not.toMatch(OVERWRITE);
    }
  });
});

test('a stop list of one’s own is not mistaken for a known one, and -c names it', async () => {
  const { sh, json } = await indexed('--machine vax -c list', { ...DATA, list: 'the\ntheory\n' });
  expect((await sh('verify Ind')).stdout).toMatch(/its stop list is not recognised: give/);
  expect(await json('verify -c list Ind')).toMatchObject({ passed: true, machines: ['vax'] });
  expect(await sh('verify -c absent Ind')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('absent'),
  });
  expect((await sh('lookbib -p Ind mathematical theory')).stdout).toContain('Weaver');
});

test('the years are recognised apart from the machine, and a limit on keys does not hide the hash', async () => {
  const { sh, json } = folder();
  await sh('inv -n -h997 --machine utroff Ind', (await sh('mkey papers modern')).bytes);
  expect(await json('verify Ind')).toMatchObject({ passed: true, stopList: 'v7', years: '1900-1999' });
  await sh('inv -n -h997 --machine mips Ind', (await sh('mkey -k2 papers')).bytes);
  expect(await json('dump Ind')).toMatchObject({ machines: ['mips'], problems: [] });
  expect(await json('verify -k2 Ind')).toMatchObject({ passed: true });
});

test('with part of its data, the items that are there are checked', async () => {
  const { sh, json, put } = await indexed('--machine mips');
  put('more', null);
  const verdict = await json('verify Ind');
  expect([verdict.machines, marks(verdict)]).toEqual([['mips'], ['yes', '?', '?']]);
  expect(verdict.checks[1].details.join('\n')).toMatch(/^more: no such file\nthe items of papers are tagged/);
  expect(await sh('verify Ind')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/no fault was found\n$/),
  });
  put('papers', Buffer.from(DATA.papers.toString().replace('Turing', 'Kleene')));
  expect((await json('verify Ind')).checks[1]).toEqual({
    name: 'as a MIPS would build it',
    passed: false,
    details: [expect.stringMatching(/^papers:0,143 should be posted in slot \d+/)],
  });
});

test('without its data it dumps, and nothing guesses between two hashes in silence', async () => {
  const { sh, json, put, bytes } = await indexed('--machine mips');
  const keys = (await sh('mkey modern')).bytes;
  for (const name of ['papers', 'more']) put(name, null);
  expect(await sh('dump Ind')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('a VAX or a MIPS'),
  });
  const verdict = await json('verify Ind');
  expect([verdict.machines, verdict.stopList, marks(verdict)]).toEqual([
    ['vax', 'mips'],
    undefined,
    ['yes', '?', '?'],
  ]);
  expect(await sh('hunt -a -Fn -Ty -i theory Ind')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('only its data'),
  });
  expect((await json('explain --machine mips Ind theory')).dropCount).toBeGreaterThan(1);
  const before = bytes();
  expect((await sh('inv Ind', keys)).stderr).toMatch(/say which with --machine; nothing was added/);
  expect((await sh('inv --machine m68k Ind', keys)).stderr).toMatch(
    /layout of a VAX or a MIPS, not of a 68000/,
  );
  expect(bytes()).toEqual(before);
  expect((await sh('inv --machine mips Ind', keys)).status).toBe(0);
});

test('data that gives the same index is not called changed, though the original ran its records together', async () => {
  const { sh, json } = folder({ refs: '%T First paper\n \n%T Second paper\n' });
  await sh('--strict pubindex --machine utroff refs');
  expect(marks(await json('verify refs'))).toEqual(['yes', 'yes', 'yes']);
});

test('a key file tells the hash when the data is gone', async () => {
  const { sh, json, put } = folder();
  await sh('inv -n -d -h997 --machine sparc Ind', (await sh('mkey papers')).bytes);
  put('papers', null);
  expect(await json('dump Ind')).toMatchObject({ machines: ['sparc'], stopList: 'v7' });
});

describe('an index that is not recognised is called that, and left alone', () => {
  const lines = [
    'hunt -i theory Ind',
    'lookbib -p Ind theory',
    'refer -p Ind essay',
    'explain Ind theory',
    'dump Ind',
    'verify Ind',
    'inv Ind',
  ];

  async function expectUnrecognised({ sh, bytes }) {
    const before = bytes();
    for (const line of lines) {
      const { stdout, stderr } = await sh(line);
      expect(line.startsWith('verify') ? stdout : stderr, line).toMatch(/is not recognised/);
      expect(stderr).not.toMatch(OVERWRITE);
      expect(stderr).not.toContain('damaged');
    }
    expect(bytes()).toEqual(before);
  }

  test('for its layout', async () => {
    const place = await indexed('');
    place.put('Ind.ia', place.bytes(['Ind.ia']).swap16());
    await expectUnrecognised(place);
  });

  test('for its hash, and then the data answers', async () => {
    const place = await indexed('--machine vax');
    const keys = (await place.sh('mkey papers more')).stdout.replace(/[\t ]/g, '$&x');
    await place.sh('inv -n -h997 --machine vax Ind', keys);
    await expectUnrecognised(place);
    expect((await place.sh('hunt -i weaver Ind')).stdout).toContain('Weaver');
  });
});

test('--strict is a PDP-11, which cannot read another machine’s index', async () => {
  const { sh } = await indexed('--machine vax');
  for (const line of ['hunt -i theory Ind', 'refer -p Ind essay', 'inv Ind'])
    expect(await sh(`--strict ${line}`)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a VAX.*cannot read/),
    });
});

test('V7’s 64 KB do not limit another machine, and Utroff’s flaw is named', async () => {
  const { sh } = folder();
  expect(await sh('pubindex --machine vax -h9001 papers')).toMatchObject({ status: 0, stderr: '' });
  expect((await sh('verify papers')).status).toBe(0);
  expect((await sh('pubindex --machine x86-64 papers')).stderr).toMatch(/twice the offset/);
  expect(await sh('pubindex --machine cray papers')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('vax, m68k'),
  });
});
