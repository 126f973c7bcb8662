import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { builtinModules } from 'node:module';
import tseslint from 'typescript-eslint';

const folders = (...names) => ({
  regex: `^(\\.\\./)+(debugger/)?(${names.join('|')})(/|$)`,
  message: 'Imports point one way: see docs/architecture.md.',
});
const editor = { regex: '^vscode(-languageclient.*)?$', message: 'Only client/ knows the editor.' };
const protocols = { regex: '^(vscode-language|@vscode/)', message: 'This layer knows no protocol.' };
const system = {
  regex: `^(node:|serialport$|(${builtinModules.join('|')})$)`,
  message: 'This layer has its files and streams injected.',
};
const layer = (folder, ...patterns) => ({
  files: [`${folder}/**`],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});
const frontEnds = ['cli', 'client', 'server'];
const aboveCircuit = [...frontEnds, 'host', 'adapter', 'transcripts', 'system', 'core/mirtos'];

const PLURAL =
  /^ (more |free |data |emulated )?(arguments|branches|bytes|characters|checks|cycles|errors|files|indices|instructions|lines|operands|pixels|ranges|registers|routines|seconds|tasks|tests|times|warnings)\b/;
/** Finds `${count} bytes`, which can come out as "1 bytes". It trusts a constant, and a branch of a `? :`. */
const plurals = {
  create: (context) => ({
    TemplateLiteral: ({ expressions, quasis, parent }) =>
      expressions.forEach((node, index) => {
        const isConstant = /^(withThousands\()?[A-Z_]{2,}\b/.test(context.sourceCode.getText(node));
        if (!isConstant && parent.type !== 'ConditionalExpression' && PLURAL.test(quasis[index + 1].value.raw))
          context.report({ node, message: 'Write a count and its noun with counted(), from core/numbers.ts.' });
      }),
  }),
};

export default defineConfig(
  { ignores: ['dist', '.workbench', '.vscode-test', 'test-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', { max: 400, skipBlankLines: true, skipComments: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{core,host,server,debugger,client,cli,scripts,bench,test/drivers}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/await-thenable': 'error',
    },
  },
  {
    files: ['{core,host,server,debugger,client,cli}/**/*.ts'],
    plugins: { own: { rules: { plurals } } },
    rules: { 'own/plurals': 'error' },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  layer('core', folders(...frontEnds, 'debugger', 'host'), editor, protocols, system),
  layer('host', folders(...frontEnds, 'debugger'), editor, protocols),
  layer('server', folders('cli', 'client', 'debugger'), editor),
  layer('debugger', folders(...frontEnds), editor),
  layer('debugger/system', folders(...frontEnds, 'host', 'adapter', 'transcripts'), editor, protocols, system),
  layer('debugger/circuit', folders(...aboveCircuit), editor, protocols, system),
  layer('debugger/machine', folders(...aboveCircuit, 'circuit'), editor, protocols, system),
  layer('cli', folders('client'), editor),
  layer('client', folders('cli')),
);
