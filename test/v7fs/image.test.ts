import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { imageFromBytes, newImage, openImage } from '../../src/index.js';
import { noise, SAMPLER, samplerBytes, savedImage, v7Sum } from '../support/disk.js';
import { ROOT } from '../support/run.js';

const text = (string) => Buffer.from(string);

describe('the sampler, which V7 made', () => {
  it('has the checksum and length that V7 gives for every file', () => {
    const listing = readFileSync(join(ROOT, 'images/sampler.txt'), 'utf8');
    const sums = [...listing.matchAll(/^(\d{5}) +(\d+) (\.\/.*)$/gm)];
    expect(sums).toHaveLength(33);
    const image = openImage(SAMPLER);
    for (const [, sum, blocks, path] of sums) {
      const bytes = image.files.readFile(path);
      expect([path, v7Sum(bytes), Math.ceil(bytes.length / 512)]).toEqual([path, +sum, +blocks]);
    }
  });

  it('reads any part of a file, across holes and levels of indirection', () => {
    const { files } = imageFromBytes(samplerBytes());
    for (const path of ['/sizes/s70657', '/sparse']) {
      const [whole, file] = [files.readFile(path), files.open(path)];
      for (const at of [0, 511, 5119, 70655, whole.length - 3, whole.length, whole.length + 600]) {
        expect(file.read(at, 1030)).toEqual(whole.subarray(at, at + 1030));
      }
    }
  });
});

describe('Files in an image', () => {
  it('mounts /usr on a partitioned drive, and shows it alone by partition or offset', () => {
    const image = newImage({ drive: 'rp04' });
    image.files.replace([{ path: '/usr/x', data: text('x') }]);
    const bytes = image.bytes();
    expect(imageFromBytes(bytes, { cwd: '/usr' }).files.readFile('../usr/x')).toEqual(text('x'));
    expect(imageFromBytes(bytes, { partition: 6 }).files.list('/')).toEqual(['x']);
    expect(imageFromBytes(bytes, { offset: 18392 }).files.list('/')).toEqual(['x']);
    expect(imageFromBytes(bytes, { partition: 0 }).files.list('/usr')).toEqual([]);
  });

  it('keeps the other names of a replaced file, and the old bytes for whoever has it open', () => {
    const { files } = imageFromBytes(samplerBytes());
    const [old, open] = [files.readFile('/papers/more'), files.open('/papers/more')];
    files.replace([{ path: '/papers/more', data: [text('ne'), text('w')] }]);
    expect(files.readFile('/a/b/c/fourteen-chars')).toEqual(text('new'));
    expect(open.read(0, 1000)).toEqual(old);
  });

  it('fourteen: refuses a longer name, and does not take it for a shorter one', () => {
    const { files } = imageFromBytes(samplerBytes(), { cwd: '/a/b/c' });
    expect(files.stat('fourteen-chars.ia')).toBeUndefined();
    expect(() => files.replace([{ path: 'fourteen-chars.ia', data: text('') }])).toThrow(/at most 14 bytes/);
    expect(() => files.makeDirectory('éééééééé')).toThrow(/has 16/);
  });

  it("dates files by the image's clock, which follows the latest time written and never goes back", () => {
    const image = newImage({ drive: 'rk05', time: 1000 });
    image.files.replace([{ path: 'a', data: text('') }]);
    image.files.replace([{ path: 'b', data: text(''), mtime: 5000.5 }]);
    image.advanceClock(2000);
    expect([image.files.stat('a').mtime, image.files.stat('b').mtime, image.now()]).toEqual([
      1000, 5000, 5000,
    ]);
  });
});

describe('a transaction', () => {
  it('shows its changes to itself only, until it ends', async () => {
    const path = savedImage();
    const image = openImage(path);
    await image.transaction(async () => {
      image.files.makeDirectory('/x/y');
      await Promise.resolve();
      image.files.replace([{ path: '/x/y/z', data: noise(80_000) }]);
      expect(image.files.readFile('/x/y/z').equals(noise(80_000))).toBe(true);
      expect(readFileSync(path).equals(samplerBytes())).toBe(true);
    });
    image.close();
    expect(imageFromBytes(readFileSync(path)).files.readFile('/x/y/z').equals(noise(80_000))).toBe(true);
    expect(readdirSync(dirname(path))).toEqual(['disk']);
  });

  it('fails whole when a change in it fails, even one that is caught', () => {
    const image = imageFromBytes(samplerBytes());
    const work = () => {
      image.files.makeDirectory('/x');
      expect(() => image.files.replace([{ path: '/big', data: noise(3_000_000) }])).toThrow(/no space/);
    };
    expect(() => image.transaction(work)).toThrow(/no space/);
    expect(image.files.stat('/x')).toBeUndefined();
    expect(image.bytes().equals(samplerBytes())).toBe(true);
  });
});
