import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const unusedRule = ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }];

export default defineConfig(
  { ignores: ['dist/', 'src/store/generated/', 'src/web/common/schema.d.ts', '.fiwi/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': unusedRule },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': unusedRule,
    },
  },
  {
    files: ['src/planning/{ducts,growth}/**', 'src/planning/models/{band,pon,pon-wcn,reuse,stations,wcn}/**'],
    ignores: ['**/check/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'Identifier[name=/^(sector|oltPort|attenuator)Cost$|^(trench|existingDuct)CostPerM$|^splitterTypes$/]',
          message: 'Read prices from Prices, so that every move and bound sees the same.',
        },
      ],
    },
  },
);
