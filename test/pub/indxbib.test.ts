import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { goldenCase, input } from '../support/golden.js';
import { desk } from './support.js';

const { UTROFF_BIN } = process.env;
const FILES = { papers: input('papers'), more: input('more') };

test("the index is named after the first file, and covers all for Utroff's refer", async () => {
  const { ok } = desk(FILES);
  await ok('utroff indxbib more papers');
  const { stdout, stderr } = await ok('utroff refer -p more', { stdin: 'See\n.[\nhamming 1950\n.]\n' });
  expect([/\[A (.*)/.exec(stdout)[1], stderr]).toEqual(['R. W. Hamming', '']);
});

test("in an image it is V7's", async () => {
  const { ok } = desk(FILES);
  await ok('fs mkfs disk --drive rk05');
  await ok('fs put disk papers /papers');
  await ok('--image disk utroff indxbib -h997 papers');
  expect((await ok('fs cat disk /papers.ib')).bytes).toEqual(goldenCase('inv-h997').files['Ind.ib']);
});

test.skipIf(!UTROFF_BIN)("it is byte for byte what Utroff's mkey and inv write", async () => {
  const { cwd, ok, read } = desk(FILES);
  await ok('utroff indxbib papers more');
  const keys = execFileSync(join(UTROFF_BIN, 'mkey'), ['papers', 'more'], { cwd, stdio: 'pipe' });
  execFileSync(join(UTROFF_BIN, 'inv'), ['theirs'], { cwd, input: keys });
  for (const part of ['ia', 'ib', 'ic'])
    expect(read(`papers.${part}`, null)).toEqual(read(`theirs.${part}`, null));
});
