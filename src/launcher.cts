/**
 * The built command. It starts the smallest bundle that will do, from V8's compiled code if the
 * build left some for this version of Node. scripts/build-command.ts makes both.
 */
import fs = require('node:fs');
import vm = require('node:vm');
import type * as Process from './process.js';

const bundleOf = (name: string): string => `${__dirname}/commands/${name}.js`;
const cacheOf = (name: string): string =>
  `${__dirname}/commands/${name}-${process.version}-${process.arch}.cache`;

function load(name: string): { script: vm.Script; program: typeof Process } {
  const cachedData = fs.existsSync(cacheOf(name)) ? fs.readFileSync(cacheOf(name)) : undefined;
  const script = new vm.Script(fs.readFileSync(bundleOf(name), 'utf8'), {
    filename: bundleOf(name),
    cachedData,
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
    fs.writeFileSync(cacheOf(name), script.createCachedData());
  }
}

if (require.main === module) load(bundleFor(process.argv.slice(2))).program.start();
export = { writeCaches };
