import { expect, test } from 'vitest';
import { gnuIndxbib, gnuLkbib, gnuLookbib, gnuRefer, memorySystem } from '../../src/index.js';

const FILES = { refs: '%A Ann Arden\n%T Walls\n%D 1981\n', doc: 'Text\n.[\narden\n.]\n', list: 'refs\n' };

function outcome(call) {
  const system = memorySystem({ files: FILES, stdin: 'arde\n', now: () => 1000 });
  const status = call(system);
  const index = system.files.stat('all.i') && system.files.readFile('all.i').toString('latin1');
  return { status, result: index ?? system.stdout.text(), stderr: system.stderr.text() };
}

test.each([
  ['-n -p refs doc', gnuRefer, { databases: ['refs'], defaultDatabase: false, documents: ['doc'] }],
  [
    '-p refs -l3,2 -sA doc',
    gnuRefer,
    { databases: ['refs'], labels: { nameLength: 3, dateLength: 2 }, sort: 'A', documents: ['doc'] },
  ],
  ['-B refs', gnuRefer, { bibliography: true, documents: ['refs'] }],
  [
    '-o all -h 10 -k 2 -t 4 -iT refs',
    gnuIndxbib,
    { index: 'all', slots: 10, maxKeys: 2, truncate: 4, ignoredFields: 'T', files: ['refs'] },
  ],
  ['-wo all -f list', gnuIndxbib, { index: 'all', wholeFile: true, fileList: 'list' }],
  ['-p refs ann 1981', gnuLkbib, { databases: ['refs'], words: ['ann', '1981'] }],
  ['-t4 refs', gnuLookbib, { databases: ['refs'], truncate: 4 }],
])('the options do what the arguments do: %s', (line, tool, options) => {
  const expected = outcome((system) => tool(line.split(' '), system));
  expect(expected).toMatchObject({ status: 0, result: expect.stringMatching(/Walls|refs\0/) });
  expect(outcome((system) => tool(system, options))).toEqual(expected);
});

test.each([
  [gnuIndxbib, {}],
  [gnuIndxbib, { files: ['refs'], slots: 1.5 }],
  [gnuLkbib, { words: [] }],
  [gnuLookbib, { databases: [] }],
])('options that make no sense are a usage error (%#)', (tool, options) => {
  expect(() => outcome((system) => tool(system, options))).toThrow(
    expect.objectContaining({ code: 'USAGE' }),
  );
});
