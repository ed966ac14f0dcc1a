/** The answers that docs/teaching.md gives to its exercises. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeIndex, explainQuery, memorySystem, pubindex } from '../../src/index.js';
import { ROOT } from '../support/run.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const ANSWERS = read('docs/teaching.md').split('### Answers')[1].replace(/\s+/g, ' ');

function indexed(slots) {
  const system = memorySystem({ files: { refs: read('examples/refs') } });
  pubindex(system, { files: ['refs'], slots });
  return system;
}

const explained = (slots, query) => explainQuery(indexed(slots), 'refs', query);
const listed = (numbers) =>
  numbers
    .map((each) => each.toLocaleString('en'))
    .join(', ')
    .replace(/, (\S+)$/, ' and $1');

test('keys, the hash and the postings', () => {
  const { keys } = explained(101, 'The Art of Computer Programming 1973');
  expect(ANSWERS).toContain(`\`${keys.map(({ key }) => key).join(' ')}\``);
  const [{ steps, slot }] = explained(101, 'aho').keys;
  expect(ANSWERS).toContain(`${listed(steps.map(({ value }) => value))}, so the slot is ${slot}.`);
  const [{ entry, postings }] = explained(101, 'Mathematical').keys;
  expect([entry.offset, postings.length]).toEqual([4 + 4 * 55, 4]);
  expect(ANSWERS).toContain(`four postings at byte ${entry.pointer}.`);
});

test('time against space', () => {
  const time = (slots, query) => explained(slots, query).estimate.milliseconds;
  const size = (slots) =>
    describeIndex(indexed(slots), 'refs').files.reduce((sum, { bytes }) => sum + bytes, 0);
  const tables = [1, 101, 997];
  expect(ANSWERS).toContain(
    `${listed(tables.map((slots) => time(slots, 'turing')))} ms, and the sizes ${listed(tables.map(size))} bytes`,
  );
  const words = ['turing', 'computable', 'numbers', '1936'];
  expect(ANSWERS).toContain(`${listed(words.map((_, at) => time(31, words.slice(0, at + 1).join(' '))))} ms`);
});
