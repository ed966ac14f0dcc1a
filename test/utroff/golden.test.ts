import { describe, expect, test } from 'vitest';
import { comparable, goldenCases, replay } from '../support/golden.js';

describe('the Utroff dialect gives what the original gave', () => {
  test.each(goldenCases('utroff'))('$name', async (recorded) => {
    expect(comparable(await replay(recorded, (tool) => ['utroff', tool]))).toEqual(comparable(recorded));
  });
});
