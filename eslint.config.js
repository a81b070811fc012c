import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const forbid = (group, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ regex: group, message }] }],
});

export default tseslint.config(
  { ignores: ['**/dist/', '**/node_modules/', 'test/release/frozen/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: globals.node } },
  {
    rules: {
      // This catches an import of the name, as well as a call through the module.
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':matches(Identifier[name="setFlagsFromString"], MemberExpression > Literal[value="setFlagsFromString"])',
          message:
            'Changing a V8 flag while it runs can abort it. Give flags when a process is launched.',
        },
      ],
    },
  },
  {
    files: ['**/*.ts', '**/*.tsx'],
    ignores: ['**/*.test.ts', 'test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['**/*.test.ts', 'test/**'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['plugins/**'],
    ignores: ['**/*.test.ts'],
    rules: forbid(
      '^@periphon/|^periphon(?!/sdk$|-[a-z-]+/[a-z]+$)|/core/(src|dist)/|^(\\.\\./)+[^/]+/(src|dist)/',
      'A plugin imports nothing from the host but periphon/sdk, and of another plugin only a public entry.',
    ),
  },
  {
    files: ['core/src/**'],
    ignores: ['**/*.test.ts'],
    rules: forbid(
      '^periphon-|/plugins/',
      "The host finds stock plugins the way it finds a stranger's: through discovery.",
    ),
  },
);
