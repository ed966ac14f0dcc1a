/** The generator lives with the lab, which ships it. */
export * from '../src/lab/model/generate.js';
