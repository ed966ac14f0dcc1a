import { errnoOf, V7ReferError } from '../base/errors.js';
import libraries from './libraries.cjs';

/** Loads a library, or finds it loaded. The caller declares the part of it that it uses. */
export function library<Exports>(name: keyof typeof libraries): Exports {
  try {
    return libraries[name]() as Exports;
  } catch (error) {
    const [cause] = (error as Error).message.split('\n');
    if (cause.startsWith('Dynamic require'))
      throw new V7ReferError('NOT_FOUND', `${name} is not part of this page; use the v7refer command`);
    if (errnoOf(error) !== 'MODULE_NOT_FOUND') throw error;
    throw new V7ReferError('NOT_FOUND', `${cause}; run "npm install" in v7refer's folder`);
  }
}
