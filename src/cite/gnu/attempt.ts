import { V7ReferError } from '../../base/errors.js';
import type { Diagnostics } from '../../system/diagnostics.js';

/** Runs `work`. If the user's input makes it fail, says so after `place` and goes on, as the GNU tools do. */
export function attempt(diagnostics: Diagnostics, work: () => void, place?: string): void {
  try {
    work();
  } catch (error) {
    if (!(error instanceof V7ReferError) || error.code === 'CLOSED_PIPE') throw error;
    diagnostics.fail(place === undefined ? error.message : `${place}: ${error.message}`);
  }
}
