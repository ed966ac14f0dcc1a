import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../support/run.js';

test('with only its listed files and dependencies, the package runs and has types', () => {
  const cwd = scratchFolder();
  const { files, dependencies, bin } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const home = join(cwd, 'node_modules/v7refer');
  for (const name of [...files, 'package.json'])
    cpSync(join(ROOT, name), join(home, name), { recursive: true });
  mkdirSync(join(cwd, 'node_modules/@types'));
  for (const name of [...Object.keys(dependencies), '@types/node'])
    symlinkSync(join(ROOT, 'node_modules', name), join(cwd, 'node_modules', name));
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

  expect(node(join(home, bin.v7refer), 'lookbib', '-p', join(home, 'examples/refs'), 'lesk').stdout).toMatch(
    /^%A M. E. Lesk/,
  );
  writeFileSync(
    join(cwd, 'use.mts'),
    "import { hashOf } from 'v7refer';\nconst hash: number = hashOf('turing');\nconsole.log(hash);\n",
  );
  const compiled = node(
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'use.mts',
  );
  expect([compiled.stdout, node('use.mjs').stdout]).toEqual(['', '439\n']);
});
