/** Builds dist/: the command as one CommonJS file, which starts fastest, and the library with its types. */
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { buildSync } from 'esbuild';
import { buildLab } from './build-lab.js';

rmSync('dist', { recursive: true, force: true });

buildSync({
  entryPoints: ['src/bin.ts'],
  outfile: 'dist/v7refer.cjs',
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  banner: { js: '#!/usr/bin/env node' },
});
chmodSync('dist/v7refer.cjs', 0o755);

writeFileSync('dist/lab.html', buildLab());

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.lib.json'], { stdio: 'inherit' });
