import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { COMMAND, ROOT } from '../support/run.js';

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

test.skipIf(!hasScript).each(['lookbib -p', 'gnu lookbib'])(
  '%s sleeps while a terminal is idle',
  async (tool) => {
    const env = { ...process.env, SHELL: '/bin/sh', NODE: process.execPath, COMMAND };
    const line = `echo $$; exec "$NODE" "$COMMAND" ${tool} examples/refs`;
    const terminal = spawn('script', ['-qec', line, '/dev/null'], { cwd: ROOT, env });
    let shown = '';
    while (!shown.endsWith('> ')) shown += await once(terminal.stdout, 'data');
    const wakings = () =>
      Number(
        /^voluntary_ctxt_switches:\s*(\d+)/m.exec(readFileSync(`/proc/${parseInt(shown)}/status`, 'utf8'))[1],
      );
    const before = wakings();
    await pause(500);
    const after = wakings();
    terminal.stdin.end('\x04');
    await once(terminal, 'exit');
    expect(after - before).toBeLessThan(10);
  },
);
