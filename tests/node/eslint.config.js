// For every script in the repository; run from its root with --config.
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default [
  { ignores: ['target', '.ci', '**/out'] },
  js.configs.recommended,
  ...typescript.configs.strict.map((config) => ({ ...config, files: ['**/*.ts'] })),
  { languageOptions: { globals: globals.node } },
  { files: ['src/**', 'tests/node/*.js'], languageOptions: { globals: globals.browser } },
];
