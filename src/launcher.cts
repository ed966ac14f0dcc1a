/**
 * The built command. Compiling the bundle would take longer than most commands do, so the build
 * leaves V8's compiled code beside it. On another version of Node that is not found, and the bundle is compiled as usual.
 */
import fs = require('node:fs');
import vm = require('node:vm');
import type * as Process from './process.js';

const BUNDLE = `${__dirname}/bundle.js`;
const CACHE = `${__dirname}/bundle-${process.version}-${process.arch}.cache`;

function load(): { script: vm.Script; program: typeof Process } {
  const cachedData = fs.existsSync(CACHE) ? fs.readFileSync(CACHE) : undefined;
  const script = new vm.Script(fs.readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, __dirname);
  return { script, program: bundle.exports as typeof Process };
}

/** For the build: runs some command lines, and keeps the code that they compiled. */
async function writeCache(commandLines: readonly (readonly string[])[]): Promise<void> {
  const { script, program } = load();
  for (const args of commandLines)
    if ((await program.runCommandLine(args)) !== 0) throw new Error(`${args.join(' ')} failed`);
  fs.writeFileSync(CACHE, script.createCachedData());
}

if (require.main === module) load().program.start();
export = { writeCache };
