/** npm run bench: v7refer beside GNU's C tools and a bare Node. docs/performance.md has the method. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { grouped } from '../src/base/phrases.js';
import { converting } from './convert.js';
import { bibliographyOf, documentCiting, makePapers, type Paper } from './generate.js';
import { medians, peakBytes } from './measure.js';

const SIZES = { small: 4377, medium: 43770, large: 437700 };
const CITATIONS = 1000;
const MB = 1e6;
const SCRIPT = resolve('dist/v7refer.cjs');
const BARE_NODE = [process.execPath, '-e', '0'];

const ours = (...args: string[]): string[] => [process.execPath, SCRIPT, ...args];
const seconds = (time: number): string => `${time.toFixed(3)} s`;
const megabytes = (bytes: number): string => `${Math.round(bytes / MB)} MB`;

function row(work: string, figure: string, beside: string, ratio: number, target?: number): void {
  const verdict = target === undefined ? '' : `${target}x${ratio <= target ? '' : ', missed'}`;
  console.log(`| ${work} | ${figure} | ${beside} | ${ratio.toFixed(2)}x | ${verdict} |`);
}

/** Writes each bibliography and a document that cites it. Returns a query for the largest. */
function makeInputs(cwd: string): string[] {
  let query = '';
  for (const [name, count] of Object.entries(SIZES)) {
    const papers = makePapers(count);
    writeFileSync(join(cwd, name), bibliographyOf(papers));
    writeFileSync(join(cwd, `${name}.ms`), documentCiting(papers, CITATIONS));
    query = papers[count >> 1].query;
  }
  return query.split(' ');
}

function indexing(cwd: string): void {
  for (const [name, count] of Object.entries(SIZES)) {
    const [pubindex, indxbib] = medians(
      [ours('pubindex', '-o', `v7-${name}`, name), ['indxbib', '-o', `gnu-${name}`, name]],
      cwd,
      9,
    );
    row(
      `pubindex, ${grouped(count)} records`,
      seconds(pubindex),
      `indxbib ${seconds(indxbib)}`,
      pubindex / indxbib,
      name === 'large' ? 1 : undefined,
    );
  }
  const pipeline = ['sh', '-c', '"$0" "$1" mkey large | "$0" "$1" inv -n -h997 piped', ...ours()];
  const [piped, pubindex] = medians([pipeline, ours('pubindex', '-o', 'v7-large', 'large')], cwd, 9);
  row('the same through mkey \\| inv', seconds(piped), `pubindex ${seconds(pubindex)}`, piped / pubindex, 2);

  const size = statSync(join(cwd, 'large')).size;
  const above = peakBytes([SCRIPT, 'pubindex', '-o', 'v7-large', 'large'], cwd) - peakBytes(['-e', '0'], cwd);
  row(
    'peak memory of pubindex, above a bare Node',
    megabytes(above),
    `the input ${megabytes(size)}`,
    above / size,
    3,
  );
}

function citing(cwd: string): void {
  const dialects = { V7: [], GNU: ['gnu'], Utroff: ['utroff'] };
  const unindexed = ['refer', '-n', '-p', 'medium', 'medium.ms'];
  const [gnu, ...times] = medians(
    [unindexed, ...Object.values(dialects).map((dialect) => ours(...dialect, ...unindexed))],
    cwd,
    3,
  );
  Object.keys(dialects).forEach((name, at) => {
    row(
      `${grouped(CITATIONS)} citations, ${grouped(SIZES.medium)} unindexed records, ${name}`,
      seconds(times[at]),
      `GNU refer ${seconds(gnu)}`,
      times[at] / gnu,
      0.1,
    );
  });

  const indexed = (index: string): string[] => ['refer', '-n', '-p', index, 'large.ms'];
  const [theirs, node, v7, inGnu] = medians(
    [indexed('gnu-large'), BARE_NODE, ours(...indexed('v7-large')), ours('gnu', ...indexed('gnu-large'))],
    cwd,
    15,
  );
  for (const [name, time] of Object.entries({ V7: v7 - node, GNU: inGnu - node })) {
    const work = `${grouped(CITATIONS)} citations, ${grouped(SIZES.large)} indexed records, ${name}, less Node's start`;
    row(work, seconds(time), `GNU refer ${seconds(theirs)}`, time / theirs, 1.5);
  }
}

/** Ten times the records and ten times the citations, where each citation could cost a pass over the records. */
function scaling(cwd: string): void {
  const kinds = [
    { name: 'unresolved citations', index: '', query: (paper: Paper): string => `${paper.query} nonesuch` },
    {
      name: 'one-word citations, indexed',
      index: 'v7-',
      query: (paper: Paper): string => paper.query.split(' ')[0],
    },
  ];
  for (const { name, index, query } of kinds) {
    const commands = (['small', 'medium'] as const).map((size) => {
      const papers = makePapers(SIZES[size]).map((paper) => ({ ...paper, query: query(paper) }));
      writeFileSync(join(cwd, `${size}.scaled`), documentCiting(papers, SIZES[size] / 10));
      return [
        'sh',
        '-c',
        '"$@" 2>/dev/null; [ $? -le 1 ]',
        'sh',
        ...ours('refer', '-n', '-p', index + size, `${size}.scaled`),
      ];
    });
    const [node, few, many] = medians([BARE_NODE, ...commands], cwd, 5);
    const work = `${grouped(SIZES.medium / 10)} ${name}, ${grouped(SIZES.medium)} records, less Node's start`;
    row(
      work,
      seconds(many - node),
      `a tenth of both ${seconds(few - node)}`,
      (many - node) / (few - node),
      12,
    );
  }
}

function starting(cwd: string, query: readonly string[]): void {
  // V7_DISK, if set, is copied, so that the figures are those of a real system disk.
  const prepare = process.env.V7_DISK
    ? ['sh', '-c', 'cat "$0" >disk', process.env.V7_DISK]
    : ours('fs', 'mkfs', 'disk', '--drive', 'rp06');
  medians([prepare], cwd, 1);
  const commands: [string, string[], number][] = [
    [`one lookbib query, ${grouped(SIZES.large)} records`, ['lookbib', '-p', 'v7-large', ...query], 1.5],
    ['feed of a small file, RP06', ['feed', 'disk', resolve('examples/refs')], 2],
    ['fs ls of a folder, RP06', ['fs', 'ls', 'disk', '/usr/dict/papers'], 2],
  ];
  const [node, ...times] = medians([BARE_NODE, ...commands.map(([, args]) => ours(...args))], cwd, 31);
  commands.forEach(([work, args, target], at) => {
    row(
      work,
      `${seconds(times[at])}, ${megabytes(peakBytes([SCRIPT, ...args], cwd))}`,
      `node -e 0 ${seconds(node)}`,
      times[at] / node,
      target,
    );
  });
}

if (spawnSync('indxbib', ['-v']).error) {
  console.error("The benchmark needs GNU's refer and indxbib: install groff.");
  process.exit(1);
}
const cwd = mkdtempSync(join(tmpdir(), 'v7refer-bench-'));
try {
  const query = makeInputs(cwd);
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Work | v7refer | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |');
  indexing(cwd);
  citing(cwd);
  scaling(cwd);
  converting(cwd, row);
  starting(cwd, query);
} finally {
  rmSync(cwd, { recursive: true });
}
