/* global module, process */
// Preloaded into a command: kills it at its KILL_AT'th change to a file, half way through if that is a write.
const fs = module.require('node:fs');

let left = Number(process.env.KILL_AT);
for (const name of ['writeSync', 'ftruncateSync', 'fsyncSync', 'renameSync', 'linkSync', 'unlinkSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (args[0] === 1 || args[0] === 2 || --left > 0) return real(...args);
    if (name === 'writeSync' && args.length === 5) real(args[0], args[1], args[2], args[3] >> 1, args[4]);
    process.kill(process.pid, 'SIGKILL');
  };
}
