import { expect, test } from 'vitest';
import { demonstrate, DEMONSTRATIONS } from '../../src/lab/model/demonstrations.js';
import { runOnV7 } from '../../src/index.js';
import { describeOnV7, V7_DISK } from '../support/v7.js';

/** pubindex has a manual page, but is not on V7's tape. */
function forV7(line) {
  return line.replace(
    /^pubindex (?:(-h\d+) )?(\w+)$/,
    (_, size = '-h997', file) => `mkey ${file} | inv -n ${size} ${file}`,
  );
}

describeOnV7('the defects that the lab shows', () => {
  test('are what real V7 prints', async () => {
    const jobs = DEMONSTRATIONS.map(({ files, script }) => ({ files, script: script.map(forV7).join('\n') }));
    const results = await runOnV7(V7_DISK, jobs);
    DEMONSTRATIONS.forEach((demonstration, at) => {
      const shown = demonstrate(demonstration, true);
      for (const stream of ['stdout', 'stderr'])
        expect(shown.map((line) => line[stream]).join(''), demonstration.title).toBe(
          `${results[at][stream]}`,
        );
    });
  });
});
