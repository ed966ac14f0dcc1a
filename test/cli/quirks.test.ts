import { expect, test } from 'vitest';
import { DEFECTS } from '../../src/index.js';
import { run } from '../support/run.js';

const quirks = (...args) => run(['quirks', ...args]);
const namesOf = async (...args) =>
  JSON.parse((await quirks('--json', ...args)).stdout).map(({ name }) => name);

test('prints every defect whole, within 80 columns', async () => {
  const { stdout, status } = await quirks();
  expect([status, stdout.match(/^.{80,}/gm)]).toEqual([0, null]);
  for (const [name, { v7, mended, golden, dialects = ['v7'] }] of Object.entries(DEFECTS))
    expect(stdout.replace(/\s+/g, ' ')).toContain(
      `${name} (${dialects.join(', ')}) original ${v7} default ${mended} run golden/${dialects[0]}/${golden}`,
    );
});

test('prints an oddity as holding in both modes', async () => {
  expect((await quirks('blank-after-tag')).stdout).toBe(
    'blank-after-tag (v7)\n  always    `hunt -T` prints a blank line after each tag.\n',
  );
});

test('chooses by parts of names, and by dialect', async () => {
  expect(await namesOf('Append', 'tag-', 'tag-slash')).toEqual([
    'tag-names',
    'tag-folders',
    'append',
    'tag-slash',
  ]);
  expect(await namesOf('--dialect', 'gnu', 'blank')).toEqual(['wide-blanks', 'blank-bracket']);
  const all = await namesOf();
  expect(new Set(all).size).toBe(all.length);
});

test.each([
  [['append', 'nonesuch'], 1, "no quirk has 'nonesuch'"],
  [['--dialect', 'gnu', 'append'], 1, "no quirk of gnu has 'append'"],
  [['--dialect', 'bsd'], 2, 'v7, gnu, utroff'],
])('refuses %j', async (args, status, message) => {
  expect(await quirks(...args)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
