import { setImmediate } from 'node:timers/promises';
import { afterEach } from 'vitest';

// The tools are synchronous, and vitest fails a run whose worker leaves its messages unread for a minute.
afterEach(() => setImmediate());
