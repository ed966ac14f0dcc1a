/** Builds dist/: the command with its code cache, the lab page, and the library with its types. */
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { buildLab } from './build-lab.js';

const COMMAND = resolve('dist/v7refer.cjs');
const FOR_NODE = {
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  supported: { 'dynamic-import': false },
} as const;

/** The short commands, whose time is mostly start-up. Their code goes into the cache. */
const EVERYDAY_COMMANDS = [
  'mkey refs',
  'gnu refer -p refs paper.ms',
  'gnu indxbib -o Gnu refs',
  'gnu refer -p Gnu paper.ms',
  'utroff refer -p refs paper.ms',
  'refer -p refs paper.ms',
  'pubindex refs',
  'refer -p refs -l -s paper.ms',
  'lookbib -p refs turing',
  'fs mkfs disk --drive rp06',
  'feed disk refs',
  'fs ls -l disk /usr/dict/papers',
  '--image disk lookbib turing',
];

/** commander loads child_process, and with it the network stack, for a feature that we do not use. */
const withoutSubprocesses: Plugin = {
  name: 'commander-without-subprocesses',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /commander/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

async function buildCommand(): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: ['src/process.ts'],
    outfile: 'dist/bundle.js',
    bundle: true,
    minifyWhitespace: true,
    lineLimit: 200,
    plugins: [withoutSubprocesses],
    banner: { js: '(function (module, require, __dirname) {' },
    footer: { js: '})' },
  });
  await build({
    ...FOR_NODE,
    entryPoints: ['src/launcher.cts'],
    outfile: COMMAND,
    banner: { js: '#!/usr/bin/env node' },
  });
  chmodSync(COMMAND, 0o755);
}

function cacheCode(): void {
  const cwd = mkdtempSync(join(tmpdir(), 'v7refer-build-'));
  try {
    cpSync('examples', cwd, { recursive: true });
    const lines = JSON.stringify(EVERYDAY_COMMANDS.map((line) => line.split(' ')));
    const program = `require(${JSON.stringify(COMMAND)}).writeCache(${lines})`;
    execFileSync(process.execPath, ['-e', program], {
      cwd,
      env: { ...process.env, V7REFER_STRICT: '' },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

rmSync('dist', { recursive: true, force: true });
await buildCommand();
cacheCode();
writeFileSync('dist/lab.html', buildLab());

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.lib.json'], { stdio: 'inherit' });
