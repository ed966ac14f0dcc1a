/** Times whole processes. Only ratios within one run mean anything. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Settings that slow Node's start would flatter every ratio to it. */
const ENV = { ...process.env, NODE_OPTIONS: undefined, NODE_EXTRA_CA_CERTS: undefined, LC_ALL: 'C' };

function runOnce(command: readonly string[], cwd: string, env: NodeJS.ProcessEnv = ENV): number {
  const start = performance.now();
  const { status, stderr, error } = spawnSync(command[0], command.slice(1), {
    cwd,
    env,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: 1 << 26,
  });
  if (status !== 0)
    throw new Error(`${command.join(' ')}: ${error?.message ?? stderr.toString().slice(0, 500)}`);
  return (performance.now() - start) / 1000;
}

/** The median seconds of each command. They take turns, so that a busy moment falls on all alike. */
export function medians(commands: readonly (readonly string[])[], cwd: string, rounds: number): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round < rounds; round++)
    commands.forEach((command, at) => times[at].push(runOnce(command, cwd)));
  return times.map((seconds) => seconds.sort((a, b) => a - b)[rounds >> 1]);
}

/** The most memory that a Node process held, in bytes, as it reports on its way out. */
export function peakBytes(nodeArguments: readonly string[], cwd: string): number {
  const report = join(cwd, 'peak');
  const hook = `import fs from 'node:fs'; import { isMainThread } from 'node:worker_threads';
    if (isMainThread) process.on('exit', () => fs.writeFileSync(${JSON.stringify(report)}, String(process.resourceUsage().maxRSS)));`;
  runOnce(
    [process.execPath, '--import', `data:text/javascript,${encodeURIComponent(hook)}`, ...nodeArguments],
    cwd,
  );
  return 1024 * Number(readFileSync(report, 'utf8'));
}
