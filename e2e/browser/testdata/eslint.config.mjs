// Run from the repository's root: see .ci/web.
import js from '@eslint/js';
import globals from 'globals';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML'];

export default [
  js.configs.recommended,
  {
    languageOptions: { ecmaVersion: 2022, globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': ['error', ...markupSinks.map((property) => ({ property, message: 'Text must stay text.' }))],
      // The handler joins the widget's modules by dropping imports, indentation and the word "export".
      'no-restricted-syntax': ['error', 'ImportDefaultSpecifier', 'ImportNamespaceSpecifier', 'ExportDefaultDeclaration', 'ExportSpecifier'],
      'object-curly-newline': ['error', { ImportDeclaration: 'never' }],
    },
  },
  // The service joins these files into one function, so they are scripts and not modules.
  { files: ['cmd/captcha/internal/hosted/*.js'], languageOptions: { sourceType: 'script' } },
];
