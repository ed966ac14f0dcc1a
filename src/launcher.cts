/**
 * The built command. It starts the smallest bundle that will do, from V8's compiled code if the
 * build left some for this Node. scripts/build-command.ts makes both.
 */
import fs = require('node:fs');
import vm = require('node:vm');
import type * as Process from './process.js';

const bundleOf = (name: string): string => `${__dirname}/commands/${name}.js`;
const cacheOf = (name: string): string => `${__dirname}/commands/${name}.cache`;

/**
 * V8 runs whatever it is given as compiled code, if the source has the right length. So a cache says which
 * Node made it and from what source, and then holds the code twice: comparing is quicker than any checksum.
 */
function headingFor(source: Buffer): Buffer {
  const node = [process.version, process.platform, process.arch, fs.statSync(process.execPath).size];
  return Buffer.concat([Buffer.from(`${node.join(' ')} ${source.length}\n`), source]);
}

/** Undefined unless the cache is whole, and for this source and this Node. */
function compiledCode(name: string, source: Buffer): Buffer | undefined {
  try {
    const [cache, heading] = [fs.readFileSync(cacheOf(name)), headingFor(source)];
    const middle = (heading.length + cache.length) >> 1;
    const code = cache.subarray(heading.length, middle);
    const isSound = heading.equals(cache.subarray(0, heading.length)) && code.equals(cache.subarray(middle));
    return isSound && code.length > 0 ? code : undefined;
  } catch {
    return undefined;
  }
}

function load(name: string): { script: vm.Script; program: typeof Process } {
  const source = fs.readFileSync(bundleOf(name));
  const script = new vm.Script(source.toString(), {
    filename: bundleOf(name),
    cachedData: compiledCode(name, source),
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, __dirname);
  return { script, program: bundle.exports as typeof Process };
}

/** The command's own bundle, if it has one and is plainly the first word. The full one keeps its names, for debugging. */
function bundleFor([first, second]: readonly (string | undefined)[]): string {
  const name = (first === '--strict' ? second : first) ?? '';
  return /^[a-z]+$/.test(name) && !process.env.V7REFER_DEBUG && fs.existsSync(bundleOf(name)) ? name : 'all';
}

/** For the build: runs command lines on each bundle, and keeps the code that they compiled. */
async function writeCaches(runs: readonly (readonly [string, readonly string[][]])[]): Promise<void> {
  for (const [name, commandLines] of runs) {
    const { script, program } = load(name);
    for (const args of commandLines)
      if ((await program.runCommandLine(args)) !== 0) throw new Error(`${args.join(' ')} failed`);
    const code = script.createCachedData();
    fs.writeFileSync(cacheOf(name), Buffer.concat([headingFor(fs.readFileSync(bundleOf(name))), code, code]));
  }
}

if (require.main === module)
  load(bundleFor(process.argv.slice(2))).program.start(() => load('all').program.start());
export = { writeCaches };
