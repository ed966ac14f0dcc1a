import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Shell } from './shell.js';

export const GOLDEN = fileURLToPath(new URL('../../golden', import.meta.url));

export function input(name) {
  return readFileSync(join(GOLDEN, 'inputs', name));
}

/** One recorded run of `golden/SUITE`. */
export function goldenCase(name, suite = 'v7') {
  const read = (file) => readFileSync(join(GOLDEN, suite, name, file));
  const out = join(GOLDEN, suite, name, 'out');
  const written = readdirSync(out, { recursive: true }).filter((file) => /\.i[a-g]$/.test(file));
  const inputs = read('inputs').toString().match(/\S+/g) ?? [];
  return {
    name,
    cmd: read('cmd').toString(),
    note: existsSync(join(GOLDEN, suite, name, 'note')) ? read('note').toString() : undefined,
    inputs: Object.fromEntries(inputs.map((file) => [file, input(file)])),
    stdout: read('out/stdout'),
    stderr: read('out/stderr'),
    status: Number(read('out/status')),
    files: Object.fromEntries(written.map((file) => [file, read(`out/${file}`)])),
  };
}

export function goldenCases(suite = 'v7') {
  return readdirSync(join(GOLDEN, suite)).map((name) => goldenCase(name, suite));
}

/** Runs a case's script in memory. `files` are those that the record keeps too, and any .ig file. */
export async function replay({ cmd, inputs, files: kept }, prefix = (tool) => [tool]) {
  const result = await new Shell(inputs, prefix).run(cmd);
  const files = Object.entries(result.files).filter(
    ([path]) => (kept ? path in kept : /\.i[a-d]$/.test(path)) || path.endsWith('.ig'),
  );
  return { ...result, files: Object.fromEntries(files) };
}

export const strictly = (tool) => ['--strict', tool];

/** Bytes as strings, which compare quickly and show a readable difference. */
export function comparable({ stdout, stderr, status, files }) {
  const text = (bytes) => bytes.toString('latin1');
  return {
    stdout: text(stdout),
    stderr: text(stderr),
    status,
    files: Object.fromEntries(Object.entries(files).map(([path, bytes]) => [path, text(bytes)])),
  };
}
