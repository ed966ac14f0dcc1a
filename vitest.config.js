import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // A guard against hangs, not a measure of speed: see bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
