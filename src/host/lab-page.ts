/** Finds the lab page that the build left in dist/. It is kept out of the command's bundle, which must start quickly. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onHost, V7ReferError } from '../base/errors.js';

/** The bundle knows its own folder. Run from source, only the entry script's is known. */
function packageFolder(): string {
  let folder = typeof __dirname === 'string' ? __dirname : dirname(realpathSync(process.argv[1]));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

export function builtLabPage(): string {
  const path = join(packageFolder(), 'dist', 'lab.html');
  if (!existsSync(path))
    throw new V7ReferError('NOT_FOUND', `${path}: no such file; 'npm run build' makes it`);
  return onHost(path, () => readFileSync(path, 'utf8'));
}
