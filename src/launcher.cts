/**
 * The built command. It starts the smallest bundle that will do, from V8's compiled code if the
 * build left some for this Node. scripts/build-command.ts makes both.
 */
import fs = require('node:fs');
import vm = require('node:vm');
import type * as Process from './process.js';

const STAMP_BYTES = 128;
const bundleOf = (name: string): string => `${__dirname}/commands/${name}.js`;
const cacheOf = (name: string): string => `${__dirname}/commands/${name}.cache`;

/**
 * V8 runs whatever it is given as compiled code, if the source has the right length. So a cache says which
 * Node made it and from what source, and holds the code twice: comparing is quicker than any checksum.
 */
function partsOfCache(source: Buffer, code: Buffer): Buffer[] {
  const node = [process.version, process.platform, process.arch, fs.statSync(process.execPath).size];
  return [code, code, source, Buffer.from(`\n${node.join(' ')} ${source.length}`.padEnd(STAMP_BYTES))];
}

/** Whether these bytes come next in a file. They are read in pieces, since fresh memory is what takes the time. */
function comesNext(descriptor: number, bytes: Buffer, space: Buffer): boolean {
  for (let at = 0, count; at < bytes.length; at += count) {
    count = fs.readSync(descriptor, space, 0, Math.min(space.length, bytes.length - at), null);
    if (count === 0 || space.compare(bytes, at, at + count, 0, count) !== 0) return false;
  }
  return true;
}

/** Undefined unless the cache is whole, and for this source and this Node. */
function compiledCode(name: string, source: Buffer): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    const cache = (descriptor = fs.openSync(cacheOf(name), 'r'));
    const code = Buffer.allocUnsafe((fs.fstatSync(cache).size - source.length - STAMP_BYTES) >> 1);
    const space = Buffer.allocUnsafe(1 << 16);
    fs.readSync(cache, code, 0, code.length, null);
    const [, ...rest] = partsOfCache(source, code);
    return rest.every((part) => comesNext(cache, part, space)) ? code : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function load(name: string): { script: vm.Script; program: typeof Process } {
  const source = fs.readFileSync(bundleOf(name));
  const script = new vm.Script(source.toString('latin1'), {
    filename: bundleOf(name),
    cachedData: compiledCode(name, source),
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, __dirname);
  return { script, program: bundle.exports as typeof Process };
}

/** The command's own bundle, if it has one and is plainly the first word. The full one keeps its names, for debugging. */
function bundleFor(args: readonly string[]): string {
  const isInImage = args.some((word) => word.startsWith('--image'));
  const name = isInImage ? 'image' : (args[args[0] === '--strict' ? 1 : 0] ?? '');
  return /^[a-z]+$/.test(name) && !process.env.V7REFER_DEBUG && fs.existsSync(bundleOf(name)) ? name : 'all';
}

/** For the build: runs command lines on each bundle, and keeps the code that they compiled. */
async function writeCaches(runs: readonly (readonly [string, readonly string[][]])[]): Promise<void> {
  for (const [name, commandLines] of runs) {
    const { script, program } = load(name);
    for (const args of commandLines)
      if ((await program.runCommandLine(args)) !== 0) throw new Error(`${args.join(' ')} failed`);
    const parts = partsOfCache(fs.readFileSync(bundleOf(name)), script.createCachedData());
    fs.writeFileSync(cacheOf(name), Buffer.concat(parts));
  }
}

if (require.main === module)
  load(bundleFor(process.argv.slice(2))).program.start(() => load('all').program.start());
export = { writeCaches };
