/** lab: writes the lab page where it is wanted. */
import { writeOutput } from '../system/output.js';
import type { Mode } from '../system/run.js';
import type { System } from '../system/system.js';

const SIGNATURE = '<meta name="generator" content="v7refer lab"';
const LAB_PAGE = {
  name: 'a lab page',
  recognises: (head: Buffer) => head.subarray(0, 512).includes(SIGNATURE),
};

export interface LabOptions extends Mode {
  /** `-` is standard output. */
  readonly path: string;
  /** Replace a file that is not a lab page. */
  readonly force?: boolean;
}

/** Under `strict` the page opens with its switch on. */
export function writeLab({ files, stdout }: System, page: string, options: LabOptions): void {
  const { path, strict, force } = options;
  const html = strict ? page.replace('<input id="strict"', '$& checked') : page;
  writeOutput({ files, stdout }, path, html, { force, kind: LAB_PAGE });
  if (path === '-') return;
  stdout.write(
    `Wrote ${files.resolve(path)}. Open it in a browser: it needs no network and no other file.\n`,
  );
}
