import { join } from 'node:path';
import { expect, it } from 'vitest';
import { copyIn } from '../../src/host/simh/copy.js';
import { describeOnV7, onV7, V7_DISK } from '../support/v7.js';
import { BLOOM, CODD, desk, HAMMING, HOARE, joined, TURING } from './support.js';

describeOnV7('on real V7', () => {
  it('lookbib finds what pub.run changed and added, and not what it deleted; the index and the disk are sound', async () => {
    const { cwd, ok, edit } = desk({ ours: joined(TURING, HAMMING, HOARE), new: joined(CODD, BLOOM) });
    const disk = join(cwd, 'disk');
    await copyIn(V7_DISK, { path: disk, start: 0, maxBytes: Infinity });
    const image = `--image ${disk}`;
    await ok(`feed ${disk} ours`);
    await ok(`pub.del ${image} turing computable`);
    await ok(`pub.chg ${image} hamming codes`);
    edit('bib002', 'Bell System Tech. J.', 'Zyzzyva Letters');
    await ok(`pub.run ${image} new`);

    const { stdout } = await onV7(
      [
        ...['zyzzyva', 'bloom coding', 'hoare quicksort', 'turing computable'].map(
          (keys) => `lookbib ${keys}; echo =`,
        ),
        'cd /usr/dict/papers',
        '/usr/lib/refer/mkey Rv7man ours other | /usr/lib/refer/inv -n -h997 /tmp/X',
        'cmp Ind.ia /tmp/X.ia && cmp Ind.ib /tmp/X.ib && cmp Ind.ic /tmp/X.ic && echo same; ls; echo =',
        'sync; icheck /dev/rp3; dcheck /dev/rp3',
      ].join('\n'),
      { disk },
    );
    const [changed, added, kept, deleted, rebuilt, checked] = stdout
      .split(/^=\n/m)
      .map((text) => text.trim());
    expect([changed, added, kept, deleted]).toEqual(
      [HAMMING.replace('Bell System Tech. J.', 'Zyzzyva Letters'), BLOOM, HOARE, ''].map((text) =>
        text.trim(),
      ),
    );
    // An .ig file would show that hunt had passed the index over.
    expect(rebuilt).toMatch(/^same\n(?![^]*\.ig)/);
    expect(checked).toMatch(/^missing +0$/m);
    expect(checked).not.toMatch(/bad|dup|entries/i);
  }, 300_000);
});
