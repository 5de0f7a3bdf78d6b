import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of server/src, lowest first. Each imports only from those before it. */
const LAYERS = ['logic', 'model', 'rtl', 'languages', 'analysis', 'synthesis', 'features', 'host', 'lsp', 'cli'];

function layerRule(layer, index) {
  const above = LAYERS.slice(index + 1);
  if (layer === 'analysis' || layer === 'synthesis') above.push('rtl', 'languages');
  const patterns = [{ regex: '^vscode$|^vscode-languageclient', message: 'Only client/ knows VS Code.' }];
  if (above.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${above.join('|')})/`, message: `${layer}/ must not know this layer.` });
  }
  if (layer !== 'lsp') patterns.push({ regex: '^vscode-languageserver', message: 'Only lsp/ knows the protocol.' });
  if (index < LAYERS.indexOf('host')) {
    patterns.push({ regex: '^node:(fs|child_process|net|http)', message: 'Files are read by host/.' });
  }
  return { files: [`server/src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default typescript.config(
  { ignores: ['dist', 'out', '.vscode-test', 'grammars'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  {
    files: ['client/src/**', 'server/src/**'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  ...LAYERS.map(layerRule),
  {
    files: ['client/src/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: 'server/src/', allowTypeImports: true, message: 'The client analyses nothing.' }] },
      ],
    },
  },
);
