/** lab: writes the lab page where it is wanted. */
import { V7ReferError } from '../base/errors.js';
import { folderOf } from '../system/path.js';
import type { Mode } from '../system/run.js';
import { headOf, type Files, type System } from '../system/system.js';

const SIGNATURE = '<meta name="generator" content="v7refer lab"';
const SIGNATURE_WITHIN_BYTES = 512;

export interface LabOptions extends Mode {
  /** `-` is standard output. */
  readonly path: string;
  /** Replace a file that is not a lab page. */
  readonly force?: boolean;
}

function checkPlace(files: Files, { path, force }: LabOptions): void {
  const old = files.stat(path);
  if (path === '') throw new V7ReferError('USAGE', 'the name of the file is empty');
  if (files.stat(folderOf(path) || '.')?.kind !== 'directory')
    throw new V7ReferError('NOT_FOUND', `${folderOf(path)}: no such directory`);
  if (old && old.kind !== 'file')
    throw new V7ReferError(
      'EXISTS',
      `${path}: is not an ordinary file; name a file, or - for standard output`,
    );
  if (old && old.size > 0 && !force && !headOf(files, path, SIGNATURE_WITHIN_BYTES).includes(SIGNATURE))
    throw new V7ReferError('EXISTS', `${path}: exists and is not a lab page; --force replaces it`);
}

/** Under `strict` the page opens with its switch on. */
export function writeLab({ files, stdout }: System, page: string, options: LabOptions): void {
  const { path, strict } = options;
  const html = strict ? page.replace('<input id="strict"', '$& checked') : page;
  if (path === '-') return stdout.write(html);
  checkPlace(files, options);
  files.replace([{ path, data: Buffer.from(html) }]);
  stdout.write(
    `Wrote ${files.resolve(path)}. Open it in a browser: it needs no network and no other file.\n`,
  );
}
