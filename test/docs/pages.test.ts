/** The manual agrees with the code. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { DEFECTS, VERSION } from '../../src/index.js';
import { GOLDEN } from '../support/golden.js';
import { ROOT, run } from '../support/run.js';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

test('docs/quirks.md has the table of defects', () => {
  const rows = Object.entries(DEFECTS).map(([name, { v7, mended, golden, dialects }]) => {
    const where = dialects ? ` (${dialects.join(', ')})` : '';
    return `| \`${name}\`${where} | ${v7} | ${mended} | \`${golden}\` |`;
  });
  expect(read('docs/quirks.md').match(/^\| `.*/gm)).toEqual(rows);
});

test('each defect is asked for by the code, and has its recorded run', () => {
  const files = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) =>
    /(?<!defects)\.ts$/.test(path),
  );
  const questions = files
    .flatMap((path) => read(`src/${path}`).match(/\b(keeps|mends)\([^)]*\)/g) ?? [])
    .join();
  expect(Object.keys(DEFECTS).filter((name) => !questions.includes(`'${name}'`))).toEqual([]);
  expect(
    Object.values(DEFECTS).filter(
      ({ golden, dialects = ['v7'] }) => !existsSync(join(GOLDEN, dialects[0], golden, 'out')),
    ),
  ).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    (read(path).match(/^#+ .*/gm) ?? []).map((line) =>
      line
        .replace(/^#+ /, '')
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const prose = read(page).replace(/```[^]*?```|`[^`\n]*`/g, '');
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor !== '' && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README links every page', () => {
  expect(PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

async function commandsUnder(...path) {
  const { stdout } = await run([...path, '--help']);
  const names = (
    stdout
      .split('Commands:')[1]
      ?.split('\n\n')[0]
      .match(/^ {2}[a-z.]+/gm) ?? []
  )
    .map((name) => name.trim())
    .filter((name) => name !== 'help');
  return [
    { path: path.join(' '), help: stdout },
    ...(await Promise.all(names.map((name) => commandsUnder(...path, name)))).flat(),
  ];
}

test('every command has examples in its --help, and is in the man page', async () => {
  const commands = await commandsUnder();
  expect(commands.length).toBeGreaterThan(40);
  expect(commands.filter(({ help }) => !help.includes('\nExamples:\n')).map(({ path }) => path)).toEqual([]);
  const page = read('man/v7refer.1');
  expect(commands.filter(({ path }) => !new RegExp(`\\b${path.split(' ').at(-1)}\\b`).test(page))).toEqual(
    [],
  );
});

test.skipIf(spawnSync('groff', ['-v']).error)('the man page formats without a warning', () => {
  const { stdout, stderr } = spawnSync('groff', ['-man', '-ww', '-Tascii', join(ROOT, 'man/v7refer.1')], {
    encoding: 'utf8',
  });
  expect([stdout.includes('bibliography'), stderr]).toEqual([true, '']);
});

test('the version is the package’s', () => {
  expect(VERSION).toBe(JSON.parse(read('package.json')).version);
});

const EXAMPLES = read('docs/library.md').match(/(?<=```js\n)[^]*?(?=```)/g);

test.each(EXAMPLES)("the library page's example %# prints what its comments say", (example) => {
  const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
    input: example,
    cwd: ROOT,
    encoding: 'utf8',
  });
  expect([stdout, stderr]).toEqual([example.match(/(?<=; \/\/ ).*\n/g).join(''), '']);
});
