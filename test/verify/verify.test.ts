import { expect, test } from 'vitest';
import { seeded } from '../../bench/generate.js';
import { memorySystem, readLong } from '../../src/index.js';
import { SAMPLER } from '../support/disk.js';
import { goldenCase, input } from '../support/golden.js';
import { run } from '../support/run.js';

/** An index that real V7 made, with its data. */
function recorded(name, changes = {}) {
  const { inputs, files } = goldenCase(name);
  return memorySystem({ files: { ...inputs, ...files, ...changes }, now: () => 100 }).files;
}

async function failures(files, ...flags) {
  const { stdout, status } = await run(['verify', '--json', ...flags, 'Ind'], { files });
  const { checks, passed } = JSON.parse(stdout);
  expect(status).toBe(passed ? 0 : 1);
  return Object.fromEntries(
    checks.filter(({ passed }) => !passed).map(({ name, details }) => [name, details.join('\n')]),
  );
}

function flipped(file, at) {
  const bytes = Buffer.from(goldenCase('inv-h997').files[file]);
  bytes[at] ^= 1;
  return recorded('inv-h997', { [file]: bytes });
}

test.each(['inv-h997', 'inv-h1', 'inv-lesk-size', 'inv-empty'])(
  "V7's own index of %s is verified",
  async (name) => {
    expect(await failures(recorded(name))).toEqual({});
  },
);

test('an index inside an image is verified', async () => {
  expect(await run(['verify', '--image', SAMPLER, '/papers/Ind'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\nverified\n$/),
  });
});

test('the first differing byte is named by slot and field', async () => {
  const entries = goldenCase('inv-h997').files['Ind.ia'];
  const asBuilt = async (file, at) => (await failures(flipped(file, at)))['as V7 would build it'];
  expect(await asBuilt('Ind.ia', 4 + 4 * 997 + 2 * 798)).toBe(
    'Ind.ia: byte 5588, the count of slot 798: found 000002, V7 writes 000003',
  );
  expect(await asBuilt('Ind.ia', 4 + 4 * 439 + 2)).toMatch(/the pointer of slot 439/);
  expect(await asBuilt('Ind.ib', readLong(entries, 4 + 4 * 798) + 2)).toMatch(/posting 1 of slot 798/);
  expect(await asBuilt('Ind.ib', readLong(entries, 4 + 4 * 798) + 6)).toMatch(/the terminator of slot 798/);
  expect(await asBuilt('Ind.ic', 22)).toMatch(
    /Ind.ic: byte 22, line 2: found "papers:142,135\\n", V7 writes "papers:143,135\\n"/,
  );
});

test('a flipped bit anywhere in the entries or postings fails', async () => {
  const random = seeded(3);
  for (let round = 0; round < 40; round++) {
    const file = round % 2 ? 'Ind.ia' : 'Ind.ib';
    const found = await failures(
      flipped(file, Math.floor(random() * goldenCase('inv-h997').files[file].length)),
    );
    expect(Object.keys(found)).toContain('well formed');
  }
});

test("what V7's own append leaves is not what it would build", async () => {
  expect(Object.keys(await failures(recorded('inv-append-narrow')))).toContain('as V7 would build it');
});

test('a stale index, a table that refer cannot load, and a key file are each named', async () => {
  const files = recorded('inv-h997');
  files.replace([{ path: 'papers', data: input('papers'), mtime: 105 }]);
  expect(await failures(files)).toEqual({
    'up to date': expect.stringMatching(/papers is 5 seconds newer than Ind.ib/),
  });
  expect(await failures(recorded('inv-h5003'))).toEqual({
    'V7 can use it': expect.stringMatching(/^V7's refer has no room for 5,003 slots/),
  });
  expect(await failures(recorded('inv-key-file'))).toEqual({
    'V7 can use it': expect.stringMatching(/key file/),
  });
});

test("mkey's flags can be given, and a mended index is told from a wrong one", async () => {
  const { files } = memorySystem({ files: { crlf: input('crlf'), papers: input('papers') }, now: () => 1 });
  await run(['inv', '-n', 'Ind'], { files, stdin: (await run(['mkey', '-k3', 'papers'], { files })).stdout });
  expect([Object.keys(await failures(files)), await failures(files, '-k3')]).toEqual([
    ['as V7 would build it'],
    {},
  ]);
  await run(['pubindex', '-o', 'Ind', 'crlf'], { files });
  expect((await failures(files))['as V7 would build it']).toMatch(/it is what the default mode builds/);
});

test('a mutated index ends in a result or an error, in every tool that reads one', async () => {
  const random = seeded(4);
  const below = (limit) => Math.floor(random() * limit);
  const commands = [
    'hunt -Ty -i dijkst Ind',
    'hunt -C1 -a -i turing Ind',
    'lookbib -p Ind shannon',
    'refer -n -s -p Ind essay',
    'inv -a Ind',
    'verify Ind',
  ];
  const statuses = new Set();
  for (let round = 0; round < 240; round++) {
    const name = ['inv-h7', 'inv-key-file'][below(2)];
    const [file, original] = Object.entries(goldenCase(name).files)[below(3)];
    const bytes = Buffer.from(original).subarray(0, below(4) ? undefined : below(original.length));
    for (let count = below(5); count >= 0; count--)
      bytes[below(below(3) ? bytes.length : 12)] = [0, 0x7f, 0x80, 0xff, 0x39, below(256)][below(6)];
    const files = recorded(name, { [file]: bytes, essay: input('essay') });
    // Any failure but a V7ReferError would be thrown from here.
    statuses.add(
      (await run([...(below(2) ? ['--strict'] : []), ...commands[round % 6].split(' ')], { files })).status,
    );
  }
  expect([...statuses]).toEqual(expect.arrayContaining([0, 1]));
});
