/**
 * Runs the commands that README.md and docs/ show.
 *
 * A fenced block marked `console` is run; one marked anything else is not. A line that starts with `$ ` is
 * a command, and a trailing backslash continues it. The lines after it are what it must print, on stdout and
 * stderr together, and a line `...` stands for any number of lines. A command shown without output must succeed.
 *
 * A page is one shell session, in a scratch folder that holds examples/ and images/: the working directory,
 * exported variables and `$?` pass from each command to the next. A block that mentions `$V7_DISK` or
 * `rp06.dsk` gets a copy of the disk that V7_DISK names. It is skipped without one, as is a block that
 * mentions groff where there is none.
 */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { copyIn } from '../../src/host/simh/copy.js';
import { quoteForV7 as quote } from '../../src/index.js';
import { COMMAND, ROOT, scratchFolder } from '../support/run.js';
import { V7_DISK } from '../support/v7.js';

const COMMAND_MILLISECONDS = 100_000;
const HAS_GROFF = spawnSync('groff', ['-ms', '-Tutf8'], { input: '.LP\n' }).status === 0;

/** The commands of one block, each with its line in the page and the output shown for it. */
function stepsOf(lines, firstLine) {
  const steps = [];
  lines.forEach((line, at) => {
    const step = steps.at(-1);
    if (step?.command.endsWith('\\')) step.command += `\n${line}`;
    else if (line.startsWith('$ ')) steps.push({ line: firstLine + at, command: line.slice(2), shown: [] });
    else if (step) step.shown.push(line);
    else throw new Error(`line ${firstLine + at}: a console block must start with "$ "`);
  });
  return steps;
}

/** A page's `console` blocks. One that is indented, as in a list, loses its indent. */
function blocksOf(page) {
  return [...page.matchAll(/^( *)```console *\n([^]*?)\n *```$/gm)].map(({ 1: indent, 2: body, index }) => ({
    line: page.slice(0, index).split('\n').length,
    lines: body.split('\n').map((line) => line.slice(indent.length)),
  }));
}

/** Blanks at the end of a line, and empty lines at the end, cannot be seen in a page and do not count. */
function tidy(output) {
  return output.replace(/[ \t]+$/gm, '').trimEnd();
}

function matches(shown, output) {
  const pattern = (line) => (line === '...' ? '(?:.*\n)*?' : `${line.replace(/[^\w\s]/g, '\\$&')}\n`);
  return new RegExp(`^${tidy(shown).split('\n').map(pattern).join('')}$`).test(`${tidy(output)}\n`);
}

/** A reader's shell, kept in `folder`. Each command is a process that leaves its state for the next. */
function openSession(folder) {
  const [bin, work, state] = ['bin', 'work', 'state'].map((name) => join(folder, name));
  const disk = join(work, 'rp06.dsk');
  const install = (name, script) =>
    fs.writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  fs.mkdirSync(bin);
  install('v7refer', `exec ${quote(process.execPath)} ${quote(COMMAND)} "$@"`);
  install('npx', '[ "$1" = v7refer ] && exec "$@"\necho "npx $1: only v7refer is installed" >&2; exit 127');
  for (const name of ['examples', 'images'])
    fs.cpSync(join(ROOT, name), join(work, name), { recursive: true });
  fs.writeFileSync(state, '');
  const { PATH, V7REFER_PDP11 } = process.env;
  const env = { PATH: bin + delimiter + PATH, HOME: work, TZ: 'UTC', V7_DISK: disk, V7REFER_PDP11 };
  const save = `last=$?; { export -p; printf 'cd %q\\n(exit %d)\\n' "$PWD" $last; } >${quote(state)}`;

  return {
    async provideDisk() {
      if (!fs.existsSync(disk)) await copyIn(V7_DISK, { path: disk, start: 0, maxBytes: Infinity });
    },
    async run(command) {
      const script = `exec 2>&1; set -o pipefail; trap ${quote(save)} EXIT; . ${quote(state)}\n${command}`;
      const stdio = ['ignore', 'pipe', 'ignore'];
      const shell = spawn('bash', ['-c', script], { cwd: work, env, stdio, timeout: COMMAND_MILLISECONDS });
      const [output, [status]] = await Promise.all([text(shell.stdout), once(shell, 'exit')]);
      return { output, status };
    },
  };
}

async function check(session, steps, name) {
  for (const step of steps) {
    const { output, status } = await session.run(step.command);
    const [place, shown] = [`${name}:${step.line}: ${step.command}`, tidy(step.shown.join('\n'))];
    if (shown === '') expect(status, `${place}\n${output}`).toBe(0);
    else if (!matches(shown, output)) expect(tidy(output), place).toBe(shown);
  }
}

const docs = fs.readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`);
for (const name of ['README.md', ...docs]) {
  const blocks = name.endsWith('.md') ? blocksOf(fs.readFileSync(join(ROOT, name), 'utf8')) : [];
  if (blocks.length === 0) continue;

  describe(name, () => {
    let folder, session;
    beforeAll(() => {
      folder = fs.mkdtempSync(join(tmpdir(), 'v7refer-docs-'));
      session = openSession(folder);
    });
    afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

    for (const { line, lines } of blocks) {
      test(`the block at line ${line}`, async ({ skip }) => {
        const steps = stepsOf(lines, line + 1);
        const mentions = (pattern) => steps.some(({ command }) => pattern.test(command));
        const needsDisk = mentions(/\$\{?V7_DISK|rp06\.dsk/);
        skip(needsDisk && V7_DISK === '', 'needs V7_DISK');
        skip(mentions(/\bgroff\b/) && !HAS_GROFF, 'needs groff');
        if (needsDisk) await session.provideDisk();
        await check(session, steps, name);
      });
    }
  });
}

describe('the check itself', () => {
  const attempt = (...lines) => check(openSession(scratchFolder()), stepsOf(lines, 1), 'page');

  test('reads only console blocks, indented or not', () => {
    const page = '```sh\n$ a\n```\n- b\n  ```console\n  $ c\n   d\n  ```\n';
    expect(blocksOf(page)).toEqual([{ line: 5, lines: ['$ c', ' d'] }]);
  });

  test.each([
    ['a\n...\nd', 'a\nb\nc\nd\n', true],
    ['...\na\n...', 'a\n', true],
    ['a\n...\nd', 'a\nd\ne\n', false],
    ['a', 'b\na\n', false],
    ['a.c', 'abc\n', false],
  ])('%j against %j is %s', (shown, output, verdict) => {
    expect(matches(shown, output)).toBe(verdict);
  });

  test('carries the folder, variables and status from one command to the next', async () => {
    const session = ['$ cd examples; export A=1', '$ echo x >&2; \\', '  (exit 3)', 'x'];
    await attempt(...session, '$ echo $? $A r*s', '3 1 refs', '$ npx v7refer --version');
  });

  test('fails on other output, and on a failure anywhere in a pipeline', async () => {
    await expect(attempt('$ true', '$ echo a', 'b')).rejects.toThrow('page:2: echo a');
    await expect(attempt('$ false | cat')).rejects.toThrow('page:1: false | cat');
  });
});
