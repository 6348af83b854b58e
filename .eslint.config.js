import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import importDirection from './.lint/import-direction.js';

const ofNode = ['process', 'Buffer', 'require', 'global', '__dirname', 'setImmediate'].map((name) => ({
  name,
  message: 'The chapters run in a browser too.',
}));

export default defineConfig(
  { ignores: ['dist', 'docs/site', 'vdash-findings'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: {
      eqeqeq: 'error',
      'no-warning-comments': ['error', { terms: ['todo', 'fixme'] }],
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  {
    files: ['**/*.{js,mjs}'],
    languageOptions: {
      globals: Object.fromEntries(
        ['console', 'process', 'URL', 'TextDecoder', 'TextEncoder', 'WebAssembly', 'performance'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  {
    files: ['src/**'],
    plugins: { vdash: { rules: { 'import-direction': importDirection } } },
    rules: {
      'vdash/import-direction': 'error',
      // Prettier leaves comments, strings and what it is told to ignore as long as they are.
      'max-len': ['error', 160],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  {
    files: ['src/**'],
    ignores: ['src/tools/**'],
    rules: {
      'no-console': 'error',
      'no-restricted-globals': [
        'error',
        ...ofNode,
        { name: 'WebAssembly', message: 'No semantics comes from the host.' },
      ],
    },
  },
);
