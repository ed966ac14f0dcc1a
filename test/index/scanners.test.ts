/** The kernel changes nothing: each scanner gives with it what its plain code gives alone. */
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { GnuScanner } from '../../src/index/gnu/scanner.js';
import { keyRules } from '../../src/index/keys/rules.js';
import { KeyScanner } from '../../src/index/keys/scanner.js';
import { WordScanner } from '../../src/index/words.js';
import { WINDOW_BYTES } from '../../src/kernel/contract.js';
import { Proofreader } from '../../src/records/slips.js';
import { recordsOf } from '../../src/records/records.js';
import { sourceOf } from '../../src/records/source.js';
import { Capture, memorySystem } from '../../src/system/memory.js';
import { Run } from '../../src/system/run.js';

const RUNS = { seed: 1978, numRuns: Number(process.env.KERNEL_CASES ?? 120) };

/** Mostly the first, so that most records are ordinary and a few are not. */
const mostly = (usual, ...rare) =>
  fc.oneof({ weight: 24, arbitrary: usual }, { weight: 1, arbitrary: fc.constantFrom(...rare) });

const word = mostly(
  fc.oneof(
    fc.constantFrom(...'a of Wu and About ACTION actions 1979 2009 19ab 123 4th x25 Z9 10.1000/x'.split(' ')),
    fc.stringMatching(/^[A-Za-z0-9]{1,12}$/),
  ),
  ...['G\xc3\xb6del', 'G\xf6del', '\\(:o', 'a\\&b', '50%', '@[`{/:', '\0', '\x1a', '\x7f', 'x'.repeat(70)],
);
const text = fc
  .tuple(mostly(fc.nat(6), 25, 32, 60, 130), fc.infiniteStream(word), fc.constantFrom(' ', ' ', ', ', '-'))
  .map(([count, words, gap]) => [...words.take(count)].join(gap));
const lead = mostly(
  fc.constantFrom('%A ', '%A ', '%A ', '%T ', '%D ', '%K ', '%X ', '%X ', '%0 ', '%R ', '%t ', '%# ', 'on '),
  ...[
    '%T',
    '%X',
    '%',
    '%%M ',
    '%. ',
    '.X ',
    '.',
    ' ',
    '\t%A ',
    '# ',
    '\xc2\xa0',
    '\xef\xbb\xbf%T ',
    '%\xe9 ',
  ],
);
const record = fc
  .record({
    lines: fc.array(fc.tuple(lead, text), { minLength: 1, maxLength: 14, size: 'max' }),
    lineEnd: mostly(fc.constantFrom('\n', '\n', '\r\n'), '\r', '\r\r\n'),
    gap: mostly(fc.constant(''), ' ', '\n', '\r', '\f', '\xc2\xa0'),
  })
  .map(({ lines, lineEnd, gap }) => [...lines.map((line) => line.join('')), gap, ''].join(lineEnd));
const file = fc
  .tuple(fc.array(record, { minLength: 1, maxLength: 25, size: 'max' }), fc.nat(3))
  .map(([records, cut]) => records.join('').slice(0, -cut || undefined));

const newRun = (stderr = new Capture()) => new Run({ ...memorySystem({}), stderr }, 'test');
const ignore = fc.constantFrom('XYZ#', '', 'AT');
const maxKeys = fc.constantFrom(100, 100, 1, 7);

const SCANNERS = {
  V7: fc
    .record({
      ignoredFields: ignore,
      maxKeys,
      minLength: fc.integer({ min: 1, max: 7 }),
      years: fc.constantFrom('1900-1999', '1000-2099'),
    })
    .map((options) => () => new KeyScanner(keyRules(newRun(), options))),
  GNU: fc
    .record({ ignore, maxKeys, truncate: fc.integer({ min: 1, max: 9 }), shortest: fc.nat(5) })
    .map(
      (rules) => () => new GnuScanner({ ...rules, slots: 997, common: new Set(['and', 'a']) }, rules.maxKeys),
    ),
};

/** All that a scan gives, and how many records the plain code read. */
function scanned(scanner, text, withKernel) {
  const [items, stderr] = [[], new Capture()];
  // A spy would keep every scanner, and its kernel's memory, to the end of the run.
  let plain = 0;
  const record = scanner.record.bind(scanner);
  scanner.record = (...args) => (plain++, record(...args));
  scanner.plainBytes = withKernel ? 0 : Infinity;
  scanner.proofreader = new Proofreader(newRun(stderr));
  scanner.scan(sourceOf('refs', Buffer.from(text, 'latin1'), 'bytes'), (batch) => {
    for (let item = 0; item < batch.count; item++) {
      const keys = batch.keys.subarray(batch.keyStart(item), batch.keyEnds[item]);
      items.push(`${batch.starts[item]},${batch.lengths[item]} ${keys.join(' ')}`);
    }
  });
  const result = { items, losses: scanner.losses, warnings: stderr.bytes().toString() };
  return { result, plain };
}

/** Returns how many records the kernel took. */
function expectSame(make, text) {
  const [tuned, alone] = [true, false].map((withKernel) => scanned(make(), text, withKernel));
  expect(tuned.result).toEqual(alone.result);
  return alone.plain - tuned.plain;
}

describe.each(Object.entries(SCANNERS))('%s', (_, scanners) => {
  const [usual] = fc
    .sample(scanners, { seed: 1, numRuns: 20 })
    .filter((make) => expectSame(make, '%T Walls\n\n'));

  test('on random records', () => {
    let tuned = 0;
    fc.assert(
      fc.property(scanners, file, (make, text) => void (tuned += expectSame(make, text))),
      RUNS,
    );
    expect(tuned).toBeGreaterThan(RUNS.numRuns);
  });

  test.each(['\n', '\r\n'])('with lines that end in %j on either side of bytes 199 and 499', (end) => {
    const lengths = [190, 196, 197, 198, 199, 200, 201, 290, 296, 297, 298, 299, 300, 301, 302, 303, 400];
    const line = (letter, length) => `%${letter} ${'stone wall '.repeat(40)}`.slice(0, length) + end;
    const records = lengths.flatMap((first) =>
      lengths.flatMap((second) =>
        ['KK', 'XK', 'KX'].map(([a, b]) => line(a, first) + line(b, second) + line('D', 8) + end),
      ),
    );
    expect(expectSame(usual, records.join(''))).toBeGreaterThan(records.length / 2);
  });

  test.each([
    ['a record that starts after a lone CR', '%T Gates\r\r%A Wu\n%T Walls\n\n'],
    ['the most records', '%T Walls\n\n' + 'b\n\n'.repeat(WINDOW_BYTES / 2)],
    ['the most keys', `%T Gates\n\n${'a b c d '.repeat(WINDOW_BYTES / 8 - 2)}\n\n%T Walls\n\n`],
    [
      'a record larger than the window',
      `%T Walls\n\n%K ${'stone '.repeat(WINDOW_BYTES / 4)}\n\n%T Gates\n\n`,
    ],
    [
      'more words than the table holds',
      Array.from(
        { length: 40_000 },
        (_, n) => `%K ${['a', 'b', 'c'].map((first) => first + n).join(' ')}\n\n`,
      ).join(''),
    ],
  ])('with %s', (_, text) => {
    expect(expectSame(usual, text)).toBeGreaterThan(0);
  });
});

test('the pass for unusual records leaves out only those that are short and plain', () => {
  let leftOut = 0;
  const property = fc.property(file, fc.constantFrom(60, 200, 400), (text, longest) => {
    const { items } = scanned(new WordScanner('', longest), text, true).result;
    const all = scanned(new WordScanner(), text, false).result.items;
    expect(all).toEqual(expect.arrayContaining(items));
    [...recordsOf(sourceOf('', Buffer.from(text, 'latin1'), 'bytes'))].forEach(({ start, length }, at) => {
      if (items.includes(all[at])) return;
      leftOut++;
      expect(length).toBeLessThanOrEqual(longest);
      expect(text.slice(start, start + length)).not.toMatch(/[\\\x80-\xff]|^[%.].[^ ]/m);
    });
  });
  fc.assert(property, RUNS);
  expect(leftOut).toBeGreaterThan(RUNS.numRuns);
});

test('that pass finds an unusual record wherever the window cuts', () => {
  const usual = (bytes) => '%T Walls\n\n'.repeat(bytes / 10) + '\n'.repeat(bytes % 10);
  for (let before = WINDOW_BYTES - 16; before <= WINDOW_BYTES; before++) {
    const { items } = scanned(
      new WordScanner('', 400),
      `${usual(before)}%TGates\n\n${usual(900)}`,
      true,
    ).result;
    expect(items.filter((item) => item.startsWith(`${before},9 `))).toHaveLength(1);
    expect(items.length).toBeLessThan(4);
  }
});

test('the sieve leaves out the short and plain records that lack a wanted word, and no others', () => {
  let [leftOut, wantedOnes] = [0, 0];
  const places = fc.array(fc.tuple(fc.nat(), fc.integer({ min: 1, max: 12 })), {
    minLength: 1,
    maxLength: 6,
  });
  const property = fc.property(file, fc.nat(), places, (text, choice, places) => {
    const spans = [...recordsOf(sourceOf('', Buffer.from(text, 'latin1'), 'bytes'))];
    const records = spans.map(({ start, length }) => text.slice(start, start + length).toLowerCase());
    const own = records[choice % records.length]?.match(/[a-z0-9]+/g) ?? ['none'];
    const wanted = places.map(([at, length]) => own[at % own.length].slice(0, length));
    const { items } = scanned(new WordScanner('', 8192, wanted), text, true).result;
    const all = scanned(new WordScanner(), text, false).result.items;
    expect(all).toEqual(expect.arrayContaining(items));
    records.forEach((record, at) => {
      const [isPlain, hasAll] = [
        !/[\\\x80-\uffff]/.test(record),
        wanted.every((word) => record.includes(word)),
      ];
      if (hasAll || !isPlain) expect(items).toContain(all[at]);
      wantedOnes += hasAll && isPlain;
      leftOut += !items.includes(all[at]);
    });
  });
  fc.assert(property, RUNS);
  expect(leftOut).toBeGreaterThan(RUNS.numRuns);
  expect(wantedOnes).toBeGreaterThan(RUNS.numRuns / 4);
});

test.each([8192, WINDOW_BYTES])('the sieve finds a record that lies across byte %i', (edge) => {
  const usual = (bytes) => '%T Walls\n\n'.repeat(bytes / 10) + '\n'.repeat(bytes % 10);
  for (let before = edge - 34; before <= edge; before++) {
    const text = `${usual(before)}%T Old GATEPOSTS\n%K walls\n\n${usual(900)}`;
    const { items } = scanned(new WordScanner('', 8192, ['walls', 'gateposts', 'иванов']), text, true).result;
    expect(items.filter((item) => item.startsWith(`${before},27 `))).toHaveLength(1);
    expect(items.length).toBeLessThan(4);
  }
});

test('a small file does not start the kernel, and a large one does without it if it cannot run', () => {
  const start = vi.spyOn(WebAssembly, 'Instance').mockImplementation(() => {
    throw new RangeError('Out of memory');
  });
  const keysOf = (count) =>
    new KeyScanner(keyRules(newRun())).keysOf(sourceOf('', Buffer.from('%T Walls\n\n'.repeat(count))));
  expect(keysOf(1000)).toHaveLength(1000);
  expect(start).not.toHaveBeenCalled();
  expect(keysOf(50_000)).toEqual(Array(50_000).fill(['walls']));
  expect(start).toHaveBeenCalledOnce();
  start.mockRestore();
});
