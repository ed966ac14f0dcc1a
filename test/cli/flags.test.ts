/** --help is the only list of a historical tool's flags, so it must name each one that the tool takes. */
import { expect, test } from 'vitest';
import { GROUPS } from '../../src/cli.js';
import { TOOLS } from '../../src/cli/v7.js';
import { run, scratchFolder } from '../support/run.js';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
const FLAGS = [
  ...[...LETTERS, ...LETTERS.toUpperCase()].map((letter) => `-${letter}`),
  ...['--machine', '--source', '--stop-list', '--style', '--unicode', '--years'],
];
const NAMES = [
  ...TOOLS.map(({ name }) => name),
  ...['gnu', 'utroff'].flatMap((group) => GROUPS[group].split(' ').map((name) => `${group} ${name}`)),
];

test.each(NAMES)('%s --help lists the flags that it takes, and no others', async (name) => {
  const cwd = scratchFolder();
  const withFlag = (flag) => run([...name.split(' '), flag], { cwd });
  const [, rows] = /\nFlags:\n(.*?)\n\n/s.exec((await withFlag('--help')).stdout);
  const typed = rows.match(/(?<=^ {2})-.*?(?= {2})/gm).join(' ');
  const listed = new Set(typed.match(/(?<=^| )(--[a-z-]+|-[A-Za-z])/g));
  const taken = [];
  for (const flag of FLAGS) {
    const { stderr } = await withFlag(flag);
    if (!/is not a flag|unknown option|only work between programs/.test(stderr)) taken.push(flag);
  }
  expect(FLAGS.filter((flag) => listed.has(flag))).toEqual(taken);
});
