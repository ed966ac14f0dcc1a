export { describeIndex, type IndexLoad, type IndexReport } from './report.js';
export { explainQuery, type ExplainOptions } from './explain.js';
export type { ExplainedDrop, ExplainedKey, ExplainedWord, Explanation } from './explanation.js';
export type { HashStep } from './hash-steps.js';
