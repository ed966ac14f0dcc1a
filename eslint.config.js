import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** Imports point down the layers only: cli, tools, v7fs, pdp11. */
function layer(folder, forbidden) {
  const group = forbidden.map((name) => `**/${name}/*`);
  return {
    files: [`src/${folder}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ group, message: 'That layer is above this one.' }] }],
    },
  };
}

export default tseslint.config(
  { ignores: ['dist', 'golden'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  // These programs work on bytes, control characters included.
  { rules: { 'no-control-regex': 'off' } },
  {
    files: ['src/**', 'scripts/**', 'bench/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['**/*.cts'],
    rules: { '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }] },
  },
  layer('pdp11', ['v7fs', 'tools', 'cli']),
  layer('v7fs', ['tools', 'cli']),
  layer('tools', ['cli']),
);
